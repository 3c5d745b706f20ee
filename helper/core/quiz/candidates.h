/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The heads and sizes that a quiz chooses from. Functions return 0 or a negative errno. */
#ifndef PINNA_CORE_QUIZ_CANDIDATES_H
#define PINNA_CORE_QUIZ_CANDIDATES_H

#include "core/library.h"
#include "quiz/belief.h"
#include "signal/matrix.h"

#define CANDIDATES_MAX_HEADS 100

/**
 * struct quiz_head - a head that has been read
 * @name: for the listener
 * @source: its responses
 * @hash: of those, to know a head that is there twice
 */
struct quiz_head {
	char name[PINNA_NAME_BYTES];
	struct source source;
	u64 hash;
};

/**
 * struct candidate - a head at one size
 * @head: which
 * @fit: its scale
 */
struct candidate {
	const struct quiz_head *head;
	struct head_fit fit;
};

/**
 * struct candidates - all of them; it must not move
 * @present: the head that the presets have, whose source is that of @profile
 * @profile: likewise, as a profile
 * @head: the default head, and then those of the folder
 * @heads: how many
 * @candidate: the present head, and then the others
 * @count: how many
 */
struct candidates {
	struct quiz_head present;
	struct profile profile;
	struct quiz_head *head;
	u32 heads;
	struct candidate *candidate;
	u32 count;
};

/* Fills zeroed @candidates and @prior from the SOFA files of @folder, or of the user's heads for NULL. */
int candidates_read(struct candidates *candidates, struct belief *prior,
		    const char *folder);

/* As sound_design(). */
int candidate_design(struct matrix *responses,
		     const struct candidate *candidate, u32 rate);

/* The candidate as a profile, which borrows its source. */
struct profile candidate_profile(const struct candidate *candidate);

void candidates_release(struct candidates *candidates);

#endif
