/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The inner loops. ops_template.h holds them once, and each ops_*.c builds them
 * from its own few vector operations, so all do the same arithmetic. Only the
 * order of bins within a spectrum differs between them.
 *
 * Lengths are multiples of 32, and spectra and s64 arrays are aligned.
 */
#ifndef PINNA_DSP_OPS_H
#define PINNA_DSP_OPS_H

#include "twiddle.h"

/*
 * The spectra of one partition lie in a row, interleaved: a slice of each, and then
 * the next slice of each. A product of rows then reads memory in a few long streams.
 * Rows lie a little apart, or they would all share cache sets.
 */
static inline size_t pinna_row_bins(size_t spectra, size_t points)
{
	return spectra * points +
	       2 * PINNA_ALIGN / sizeof(struct pinna_complex);
}

/**
 * struct pinna_spectrum - one spectrum in a row
 * @bins: its first slice
 * @stride: from one of its slices to the next, in bins
 */
struct pinna_spectrum {
	struct pinna_complex *bins;
	size_t stride;
};

/**
 * struct pinna_term - one partition of one input, as a term of the output
 * @signal: the first slice of the input's spectrum
 * @filter: that of the left ear's spectrum, which the right ear's follows
 */
struct pinna_term {
	const struct pinna_complex *signal;
	const struct pinna_complex *filter;
};

/**
 * struct pinna_product - a part of the sum of signal x filter
 * @terms: those that it takes
 * @count: how many
 * @inputs: how many spectra a row of signals has
 * @first_bin: of those that it takes
 * @bins: how many
 * @add: the sums hold earlier terms
 */
struct pinna_product {
	const struct pinna_term *terms;
	u32 count;
	u32 inputs;
	u32 first_bin;
	u32 bins;
	bool add;
};

/**
 * struct pinna_ops - the inner loops of one instruction set
 * @vector: they must run inside a &struct pinna_section
 * @min_points: the smallest transform that fills the vectors
 * @slice_bins: the length of a slice
 * @narrower: serves smaller transforms
 * @any: whether any of @samples is not zero
 * @forward: the spectrum of bus samples @older and @newer, divided by N
 * @forward_taps: that of the taps in @work, divided only by 2^@drop_bits, for more precision.
 *	Taps stay under 2^30, as does the sum of their magnitudes after the drop.
 * @multiply: sets, or adds to, each ear's sums, [PINNA_EARS][2 * @points]
 * @inverse: turns one ear's sums into N wide samples, times 2^@shift. It scales
 *	itself to the data, so it cannot overflow. @out may be @sums.
 * @fir: adds @samples convolved with @taps to @sums; reads back before @samples
 * @add: adds @samples to @sums
 */
struct pinna_ops {
	bool vector;
	u32 min_points;
	u32 slice_bins;
	const struct pinna_ops *narrower;

	bool (*any)(const s32 *samples, u32 frames);
	void (*forward)(struct pinna_spectrum spectrum, const s32 *older,
			const s32 *newer, struct pinna_complex *work,
			const struct pinna_twiddles *twiddles);
	void (*forward_taps)(struct pinna_spectrum spectrum, u32 drop_bits,
			     struct pinna_complex *work,
			     const struct pinna_twiddles *twiddles);
	void (*multiply)(s64 *sums, const struct pinna_product *product,
			 u32 points);
	void (*inverse)(s64 *out, const s64 *sums, int shift,
			struct pinna_complex *work,
			const struct pinna_twiddles *twiddles);
	void (*fir)(s64 *sums, const s32 *samples, u32 frames, const s32 *taps,
		    u32 count);
	void (*add)(s64 *sums, const s64 *samples, u32 frames);
};

/* Spectrum number @index in a @row of so many @spectra. */
static inline struct pinna_spectrum
pinna_row_spectrum(const struct pinna_ops *ops, struct pinna_complex *row,
		   size_t spectra, size_t index)
{
	return (struct pinna_spectrum){ .bins = row + index * ops->slice_bins,
					.stride = spectra * ops->slice_bins };
}

extern const struct pinna_ops pinna_ops_c;
extern const struct pinna_ops pinna_ops_avx2;
extern const struct pinna_ops pinna_ops_avx512;
extern const struct pinna_ops pinna_ops_neon;

/*
 * Work is counted in the cost of one bin of one term. It spreads a long
 * partition's work over blocks, and bounds the time with preemption off.
 */
#define PINNA_FORWARD_COST(points) (3 * (points))
#define PINNA_INVERSE_COST(points) (5 * (points))
#define PINNA_BLEND_COST(points) (8 * (points))
#define PINNA_SECTION_COST 16384

/**
 * struct pinna_section - a stretch of code that may use vector registers
 * @vector: false if the instruction set needs none
 * @cost: work done since preemption was last possible
 */
struct pinna_section {
	bool vector;
	u32 cost;
};

static inline void pinna_section_begin(struct pinna_section *section,
				       const struct pinna_ops *ops)
{
	section->vector = ops->vector;
	section->cost = 0;
	if (section->vector)
		pinna_vector_begin();
}

static inline void pinna_section_end(const struct pinna_section *section)
{
	if (section->vector)
		pinna_vector_end();
}

/* Announce work of @cost; lets the scheduler in first if it would be too much. */
static inline void pinna_section_spend(struct pinna_section *section, u32 cost)
{
	section->cost += cost;
	if (section->cost <= PINNA_SECTION_COST || !section->vector)
		return;
	pinna_vector_end();
	pinna_vector_begin();
	section->cost = cost;
}

#endif
