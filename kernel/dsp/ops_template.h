/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The members of &struct pinna_ops, over the operations that vec_c.h does. */
#ifndef PINNA_DSP_OPS_TEMPLATE_H
#define PINNA_DSP_OPS_TEMPLATE_H

#include "fft_template.h"

/* Magnitudes are summed in units of 2^14, so that the sum fits an s32. */
#define MAGNITUDE_UNIT_BITS 14

/* Larger tiers outgrow the caches, and silent inputs leave gaps that a CPU does not foresee. */
#define PREFETCH_POINTS 256
#define PREFETCH_SLICES 3

static bool ops_any(const s32 *samples, u32 frames)
{
	wvec bits = { 0 };
	size_t i;

	if (samples[frames - 1])
		return true;
	for (i = 0; i < frames; i += 2 * LANES)
		bits |= w_load(samples + i);
	return w_fold_or(bits);
}

static void ops_forward(struct pinna_spectrum spectrum, const s32 *older,
			const s32 *newer, struct pinna_complex *work,
			const struct pinna_twiddles *twiddles)
{
	size_t points = twiddles->points, i;

	for (i = 0; i < points; i += 2 * LANES)
		c_store_zipped(work + i, older + i, newer + i);
	fft_forward(FFT_AUDIO, spectrum, work, twiddles, 0);
}

static void ops_forward_taps(struct pinna_spectrum spectrum, u32 drop_bits,
			     struct pinna_complex *work,
			     const struct pinna_twiddles *twiddles)
{
	fft_forward(FFT_TAPS, spectrum, work, twiddles, drop_bits);
}

/* An ear's sums lie as a vector of real parts, one of imaginary, and so on. */
static __always_inline struct wide_complex sum_load(const s64 *sums, size_t bin)
{
	return (struct wide_complex){ .re = w_load(sums + 2 * bin),
				      .im = w_load(sums + 2 * bin + LANES) };
}

static __always_inline void sum_store(s64 *sums, size_t bin,
				      struct wide_complex sum)
{
	w_store(sums + 2 * bin, sum.re);
	w_store(sums + 2 * bin + LANES, sum.im);
}

static __always_inline void sum_add_product(struct wide_complex *sum, cvec x,
					    cvec h)
{
	sum->re = w_mul_add(sum->re, h_re(x), h_re(h));
	sum->im = w_mul_add(sum->im, h_im(x), h_re(h));
	sum->re = w_mul_sub(sum->re, h_im(x), h_im(h));
	sum->im = w_mul_add(sum->im, h_re(x), h_im(h));
}

/* One vector of bins, in both ears. */
struct ear_sums {
	struct wide_complex left;
	struct wide_complex right;
};

static __always_inline struct ear_sums ears_load(const s64 *sums, size_t bin,
						 size_t points)
{
	return (struct ear_sums){ .left = sum_load(sums, bin),
				  .right = sum_load(sums, points + bin) };
}

static __always_inline void ears_store(s64 *sums, size_t bin, size_t points,
				       struct ear_sums ears)
{
	sum_store(sums, bin, ears.left);
	sum_store(sums, points + bin, ears.right);
}

static __always_inline void ears_add_term(struct ear_sums *ears,
					  const struct pinna_complex *signal,
					  const struct pinna_complex *filter)
{
	cvec x = c_load(signal);

	sum_add_product(&ears->left, x, c_load(filter));
	sum_add_product(&ears->right, x, c_load(filter + SLICE_BINS));
}

/* One slice of a term. */
static __always_inline void term_prefetch(const struct pinna_complex *signal,
					  const struct pinna_complex *filter)
{
	size_t bin;

	for (bin = 0; bin < SLICE_BINS; bin += PINNA_ALIGN / sizeof(*signal)) {
		__builtin_prefetch(signal + bin);
		__builtin_prefetch(filter + bin);
		__builtin_prefetch(filter + SLICE_BINS + bin);
	}
}

/* Two vectors at a time halve the work of following the terms, and fit AVX2's registers. */
static void ops_multiply(s64 *sums, const struct pinna_product *product,
			 u32 points)
{
	const struct pinna_term *first = product->terms, *term;
	const struct pinna_term *last = first + product->count;
	size_t stride = product->inputs * SLICE_BINS;
	size_t bin = product->first_bin, end = bin + product->bins;
	bool prefetch = 2 * LANES == SLICE_BINS && points > PREFETCH_POINTS;
	bool add = product->add;

	for (; bin < end; bin += 2 * LANES) {
		size_t signal_at = slice_offset(bin, stride);
		size_t filter_at = slice_offset(bin, PINNA_EARS * stride);
		struct ear_sums low = {}, high = {};

		if (add) {
			low = ears_load(sums, bin, points);
			high = ears_load(sums, bin + LANES, points);
		}
		for (term = first; term < last; term++) {
			const struct pinna_complex *x =
				term->signal + signal_at;
			const struct pinna_complex *h =
				term->filter + filter_at;

			if (prefetch)
				term_prefetch(x + PREFETCH_SLICES * stride,
					      h + PREFETCH_SLICES * PINNA_EARS *
							      stride);
			ears_add_term(&low, x, h);
			ears_add_term(&high, x + LANES, h + LANES);
		}
		ears_store(sums, bin, points, low);
		ears_store(sums, bin + LANES, points, high);
	}
}

/* How many leading bits merely repeat the sign, in all of @sums; at most 31. */
static __always_inline u32 spare_bits(const s64 *sums, size_t points)
{
	cvec bits = c_splat(0);
	size_t bin;

	for (bin = 0; bin < points; bin += LANES) {
		struct wide_complex sum = sum_load(sums, bin);

		bits = c_or(bits, c_abs(c_high(sum.re, sum.im)));
	}
	return 31 - fls64(c_fold_or(bits));
}

/*
 * Cut sums to components within 2^28: times 2^(@spare - 35). Returns a bound on
 * the sum of their magnitudes, which no value in their transform can exceed.
 */
static __always_inline u64 narrow_sums(struct pinna_complex *spectrum,
				       const s64 *sums, size_t points,
				       u32 spare)
{
	cvec total = c_splat(0);
	size_t bin;

	for (bin = 0; bin < points; bin += LANES) {
		struct wide_complex sum = sum_load(sums, bin);
		cvec z = c_high(w_shl(sum.re, spare), w_shl(sum.im, spare));

		/* Three more bits, rounded in two steps so as not to overflow. */
		z = c_shr(c_add(c_shr(z, 2), c_splat(1)), 1);
		c_store(spectrum + bin, z);
		total = c_add(total, c_shr(c_abs(z), MAGNITUDE_UNIT_BITS));
	}
	return (u64)(c_fold_add(total) + 2 * points) << MAGNITUDE_UNIT_BITS;
}

/* The window's newer half is the imaginary parts, which are under 2^30. */
static __always_inline void widen(s64 *out, const struct pinna_complex *window,
				  size_t points, int shift)
{
	u32 down = clamp_t(int, -shift, 0, 31);
	hvec up = h_splat(1 << clamp_t(int, shift, 0, 30));
	cvec half = c_splat((s32)((1U << down) / 2));
	size_t i;

	for (i = 0; i < points; i += LANES) {
		cvec z = c_shr_by(c_add(c_load(window + i), half), down);

		w_store(out + i, w_mul(h_im(z), up));
	}
}

static void ops_inverse(s64 *out, const s64 *sums, int shift,
			struct pinna_complex *work,
			const struct pinna_twiddles *twiddles)
{
	size_t points = twiddles->points;
	u32 spare = spare_bits(sums, points);
	u64 bound = narrow_sums(work, sums, points, spare);
	int drop_bits = max_t(int, fls64(bound) - 30, 0);

	fft_inverse(work, twiddles, drop_bits);
	widen(out, work, points, shift + 35 - (int)spare + drop_bits);
}

static void ops_fir(s64 *sums, const s32 *samples, u32 frames, const s32 *taps,
		    u32 count)
{
	size_t i, tap;

	for (i = 0; i < frames; i += LANES) {
		wvec sum = w_load(sums + i);

		for (tap = 0; tap < count; tap++)
			sum = w_mul_add(sum, h_load(samples + i - tap),
					h_splat(taps[tap]));
		w_store(sums + i, sum);
	}
}

static void ops_add(s64 *sums, const s64 *samples, u32 frames)
{
	size_t i;

	for (i = 0; i < frames; i += LANES)
		w_store(sums + i, w_load(sums + i) + w_load(samples + i));
}

#define PINNA_OPS_FROM_TEMPLATE                                            \
	.min_points = 8 * LANES, .slice_bins = SLICE_BINS, .any = ops_any, \
	.forward = ops_forward, .forward_taps = ops_forward_taps,          \
	.multiply = ops_multiply, .inverse = ops_inverse, .fir = ops_fir,  \
	.add = ops_add

#endif
