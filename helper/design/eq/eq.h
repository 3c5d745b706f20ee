/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A headphone correction, kept in a form that suits any rate; see docs/reference/eq.md. */
#ifndef PINNA_DESIGN_EQ_EQ_H
#define PINNA_DESIGN_EQ_EQ_H

#include "signal/biquad.h"
#include "signal/matrix.h"

#define EQ_MAX_STEPS 512
#define EQ_MAX_VALUES (1U << 20)
#define EQ_MAX_RESPONSE_TAPS (1U << 18)
#define EQ_MAX_FILES 16
#define EQ_NAME_BYTES 256

#define EQ_LEFT 1U
#define EQ_RIGHT 2U
#define EQ_BOTH (EQ_LEFT | EQ_RIGHT)

/**
 * enum eq_kind - what a step is
 * @EQ_GAIN: the same gain at every frequency
 * @EQ_BIQUAD: a second-order filter
 * @EQ_CURVE: pairs of Hz and dB, joined by straight lines in log frequency
 * @EQ_RESPONSE: the magnitude of an impulse response
 * @EQ_KINDS: how many kinds there are
 */
enum eq_kind {
	EQ_GAIN,
	EQ_BIQUAD,
	EQ_CURVE,
	EQ_RESPONSE,
	EQ_KINDS,
};

/**
 * struct eq_step - one link of the chain; what its kind does not use is zero
 * @kind: what it is
 * @ears: EQ_LEFT, EQ_RIGHT or both
 * @gain_db: of a gain or a biquad
 * @type: of a biquad
 * @hz: a biquad's centre
 * @q: its quality, unless it has @octaves
 * @octaves: its bandwidth, from which the quality follows at each rate
 * @rate: of a response, in Hz
 * @size: how many values a curve or a response has
 * @first: where they start among the chain's; set by eq_add()
 */
struct eq_step {
	enum eq_kind kind;
	u32 ears;
	double gain_db;
	enum biquad_type type;
	double hz;
	double q;
	double octaves;
	u32 rate;
	u32 size;
	u32 first;
};

/**
 * struct eq - a chain of steps; zeroed, it is no correction
 * @count: of steps
 * @step: [@count]
 * @size: of @values
 * @values: those of all the steps, in order
 * @files: how many files it was read from, not counting what they include
 * @name: theirs, without folders; clean text
 */
struct eq {
	u32 count;
	struct eq_step *step;
	u32 size;
	float *values;
	u32 files;
	char name[EQ_MAX_FILES][EQ_NAME_BYTES];
};

/**
 * eq_add() - check a step against the limits, and append it
 * @eq: the chain
 * @step: the step
 * @values: its values, which are copied; NULL if it has none
 *
 * Return: 0 or a negative errno; the message lacks the file's name.
 */
int eq_add(struct eq *eq, const struct eq_step *step, const float *values);

/* What to call a chain that comes from one file, or NULL if it is empty. */
static inline const char *eq_name(const struct eq *eq)
{
	if (!eq->count)
		return NULL;
	return eq->files ? eq->name[0] : "measured";
}

/* Records a file's name, if there is room. */
void eq_add_name(struct eq *eq, const char *name);

/* Folds @eq, which may be empty, into every path. Returns 0 or a negative errno. */
int eq_apply(struct matrix *matrix, const struct eq *eq);

void eq_release(struct eq *eq);
DEFINE_FREE(eq, struct eq, eq_release(&_T))

#endif
