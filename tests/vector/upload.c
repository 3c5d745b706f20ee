// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Usage: upload PROFILE >FILE
 *
 * Writes what pinna load would send to a card: a struct pinna_load, and then its
 * data. A guest can thus load a filter without the helper and its libraries.
 */
#include <stdio.h>

#include "base/error.h"
#include "card/card.h"
#include "core/design.h"

/* Takes the place of alsa-lib's. */
int snd_hwdep_ioctl(snd_hwdep_t *hwdep, unsigned int request, void *argument)
{
	const struct pinna_load *load = argument;

	if (hwdep || request != PINNA_IOCTL_LOAD)
		return -ENOTTY;
	fwrite(load, sizeof(*load), 1, stdout);
	fwrite((void *)(uintptr_t)load->data, load->data_bytes, 1, stdout);
	return fflush(stdout) || ferror(stdout) ? -EIO : 0;
}

int main(int argc, char **argv)
{
	const struct design_target target = { .rate = PINNA_DEFAULT_RATE,
					      .stereo_inputs = true };
	const struct card card = { .device = "standard output" };
	struct design design __free(design) = { 0 };
	struct design_options options;
	int err;

	if (argc != 2) {
		fputs("usage: upload PROFILE >FILE\n", stderr);
		return 2;
	}
	design_options_init(&options);
	err = design_make(&design, argv[1], &options, &target);
	if (!err)
		err = card_load(&card, &design.filter, target.rate, "case", 0);
	if (err)
		fprintf(stderr, "upload: %s\n", failure_message());
	return !!err;
}
