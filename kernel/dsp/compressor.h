/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The compressor that &struct pinna_drc describes. It delays nothing.
 *
 * After each stride of about a third of a ms, the band that is furthest over its
 * threshold says what the gain should be. The gain takes a step towards that, in
 * dB, and runs there in a straight line over the next stride. The makeup is part
 * of the same gain, so a change of setup never overshoots.
 */
#ifndef PINNA_DSP_COMPRESSOR_H
#define PINNA_DSP_COMPRESSOR_H

#include "bands.h"

#define PINNA_COMPRESSOR_MAX_STRIDE PINNA_BANDS_MAX_FRAMES

/**
 * struct pinna_curve - what one band asks for
 * @threshold: a Q24 logarithm of a level
 * @slope: the share of the excess that is taken off, Q30
 * @attack: the share of the way down that the gain goes in a step, Q30
 * @release: and of the way up
 */
struct pinna_curve {
	s32 threshold;
	s32 slope;
	s32 attack;
	s32 release;
};

/**
 * struct pinna_compressor_setup - a &struct pinna_drc, worked out for one rate
 * @bands: how many. All zero is no compressor.
 * @flags: PINNA_DRC_*
 * @makeup: a Q24 logarithm
 * @floor: a level 6 dB under the lowest threshold
 * @curve: of each band
 * @top_hz: each ear's splits
 * @split: and their filters
 */
struct pinna_compressor_setup {
	u32 bands;
	u32 flags;
	s32 makeup;
	u32 floor;
	struct pinna_curve curve[PINNA_MAX_BANDS];
	u32 top_hz[PINNA_EARS][PINNA_MAX_BANDS];
	struct pinna_split split[PINNA_EARS][PINNA_MAX_BANDS - 1];
};

/**
 * struct pinna_gain - the gain of one ear
 * @excess: by how much the deciding band is over, a Q24 logarithm; or 0
 * @band: the one that decides, or last did
 * @ear: where that band was measured
 * @level: the gain, as a Q24 logarithm
 * @falling: whether an attack is under way
 * @owed: steps of release that were missed while a peak was held
 * @from: the gain at the start of this stride, Q28
 * @to: and at its end
 */
struct pinna_gain {
	s32 excess;
	u32 band;
	u32 ear;
	s32 level;
	bool falling;
	u32 owed;
	s64 from;
	s64 to;
};

/**
 * struct pinna_compressor - the compressor
 * @setup: what it does
 * @on: its switch
 * @stride_bits: a stride is 2 to this power frames
 * @span_strides: the length of a span, see PINNA_HOLD_SPANS
 * @ease: the greatest share of the way that a step goes after a change, Q30
 * @state: what a reset forgets
 * @state.position: frames into the stride
 * @state.strides: strides into the span
 * @state.oldest: the span that is the next to be forgotten
 * @state.easing: spans for which @ease still applies
 * @state.gain: of each ear
 * @state.bands: each ear's levels
 * @state.stride: each ear's input since the stride began
 */
struct pinna_compressor {
	struct pinna_compressor_setup setup;
	bool on;
	u32 stride_bits;
	u32 span_strides;
	s32 ease;
	struct {
		u32 position;
		u32 strides;
		u32 oldest;
		u32 easing;
		struct pinna_gain gain[PINNA_EARS];
		struct pinna_bands bands[PINNA_EARS];
		s64 stride[PINNA_EARS][PINNA_COMPRESSOR_MAX_STRIDE];
	} state;
};

/* As the members of &struct pinna_status whose names start with "drc_". */
struct pinna_compressor_stats {
	u32 reduction_cdb[PINNA_EARS];
	u32 band;
	u32 band_hz[2];
};

/* On the loader side. Returns 0, or -EINVAL for anything outside the ABI's limits. */
int pinna_compressor_prepare(struct pinna_compressor_setup *setup,
			     const struct pinna_drc *drc, u32 rate);

/* On zeroed memory. It starts switched on, with no bands. */
void pinna_compressor_init(struct pinna_compressor *compressor, u32 rate);

/* These two never make the gain jump. */
void pinna_compressor_set(struct pinna_compressor *compressor,
			  const struct pinna_compressor_setup *setup);
void pinna_compressor_switch(struct pinna_compressor *compressor, bool on);

/* Forget all audio, and go straight to the last setup and switch position. */
void pinna_compressor_reset(struct pinna_compressor *compressor);

/* In place, on each ear's wide samples, however they are cut into calls. */
void pinna_compressor_run(struct pinna_compressor *compressor,
			  s64 *const wide[PINNA_EARS], u32 frames);

void pinna_compressor_get_stats(const struct pinna_compressor *compressor,
				struct pinna_compressor_stats *stats);

#endif
