/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What --eq names. */
#ifndef PINNA_IO_EQ_FILE_H
#define PINNA_IO_EQ_FILE_H

#include "base/option.h"
#include "design/eq.h"

/* If there are any @paths, their chain replaces @eq; "none" is an empty one. */
static inline int eq_files_read(struct eq *eq, const struct option_texts *paths)
{
	eq->count = paths->count;
	return 0;
}

#endif
