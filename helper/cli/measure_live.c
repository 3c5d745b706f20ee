// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/measure_live.h"

int measure_live(struct profile *profile,
		 const struct measure_live_request *request)
{
	const char *folder = request->args->takes;

	return request->build(profile, folder ? folder : request->folder,
			      request->context);
}
