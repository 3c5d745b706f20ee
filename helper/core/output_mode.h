/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What an output's settings ask of a filter. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_OUTPUT_MODE_H
#define PINNA_CORE_OUTPUT_MODE_H

#include "card/card.h"
#include "io/outputs_file.h"
#include "io/profile/correction_file.h"

/**
 * struct output_mode - one output's say in a design; zeroed, it has none
 * @entry: its settings; the number is 0 if none are stored
 * @virtualise: as in @entry, with VIRTUALISE_AUTO left only where that means plain
 *	stereo for a profile that is made for headphones
 * @correction: its correction
 * @own_profile: the profile in the design is its own; the caller sets this
 */
struct output_mode {
	struct output_entry entry;
	enum virtualise virtualise;
	struct correction correction;
	bool own_profile;
};

DEFINE_FREE(output_mode, struct output_mode, cleanup_correction(&_T.correction))

/* Whatever the profile is. A zeroed mode has no output, and so no say in that. */
static inline bool output_mode_virtualises(const struct output_mode *mode)
{
	return mode->virtualise == VIRTUALISE_ON || !*mode->entry.output.title;
}

/* Where the sound of @card, which need not be open, goes now; the id is empty if unknown. */
void output_present(struct sound_output *output, struct outputs *outputs,
		    const struct card *card);

/*
 * The entry of @output, or NULL. What was set before any output was known serves the
 * first that may be headphones.
 */
struct output_entry *output_entry_for(struct outputs *outputs,
				      const struct sound_output *output);

/* Fills a zeroed @mode. After a failure it lacks only the correction. */
int output_mode_of(struct output_mode *mode, struct outputs *outputs,
		   const struct sound_output *output);

/* The same for @output, or the present one for NULL. Damaged settings are only worth a notice. */
void output_mode_read(struct output_mode *mode, const struct card *card,
		      const struct sound_output *output);

/* Tells modes apart that give another filter; 0 for one that has no say. */
u64 output_mode_hash(const struct output_mode *mode);

#endif
