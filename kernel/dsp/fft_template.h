/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The FFT that twiddle.h describes, over the operations that vec_c.h does.
 *
 * Each step divides by its radix, so that nothing grows, until the bits that the
 * caller asked to drop are used up; from there on the caller knows that there
 * is room. Audio on its way in always drops them all, and has a faster form.
 */
#ifndef PINNA_DSP_FFT_TEMPLATE_H
#define PINNA_DSP_FFT_TEMPLATE_H

/* A slice of a spectrum is two vectors, and at least a cache line. */
#define SLICE_BINS (LANES > 4 ? 2 * LANES : 8)

/* What rounds the high half of a product. */
#define FFT_HALF BIT_ULL(31)

/* Audio's rounding noise grows with the size, so from here on its last step takes more care. */
#define FFT_FINE_POINTS 2048

struct wide_complex {
	wvec re;
	wvec im;
};

enum fft_kind {
	FFT_AUDIO,
	FFT_TAPS,
	FFT_INVERSE
};

/**
 * struct fft_step - how one step scales
 * @drop: it divides by 2 to this power
 * @keep: bits of its radix that it does not drop
 */
struct fft_step {
	u32 drop;
	u32 keep;
};

/**
 * struct fft_factors - the twiddles of one block, or of one block in each lane
 * @first: the first of them
 * @stride: from one to the next, or 0 if they are adjacent and serve all lanes
 */
struct fft_factors {
	const struct pinna_complex *first;
	size_t stride;
};

static __always_inline struct fft_step fft_next_step(u32 *drop_bits,
						     u32 radix_bits)
{
	u32 drop = min_t(u32, *drop_bits, radix_bits);

	*drop_bits -= drop;
	return (struct fft_step){ .drop = drop, .keep = radix_bits - drop };
}

/* @z times a twiddle, or its conjugate on the way back. */
static __always_inline struct wide_complex
fft_times(enum fft_kind kind, cvec z, struct fft_factors factors, u32 index)
{
	hvec z_re = h_re(z), z_im = h_im(z);
	struct wide_complex product;
	hvec w_re, w_im;

	if (factors.stride) {
		cvec w = c_load(factors.first + index * factors.stride);

		w_re = h_re(w);
		w_im = h_im(w);
	} else {
		w_re = h_splat(factors.first[index].re);
		w_im = h_splat(factors.first[index].im);
	}
	if (kind == FFT_INVERSE) {
		product.re = w_mul_add(w_mul(z_re, w_re), z_im, w_im);
		product.im = w_mul_sub(w_mul(z_im, w_re), z_re, w_im);
	} else {
		product.re = w_mul_sub(w_mul(z_re, w_re), z_im, w_im);
		product.im = w_mul_add(w_mul(z_im, w_re), z_re, w_im);
	}
	return product;
}

/* The same, scaled by @step. */
static __always_inline cvec fft_rotate(enum fft_kind kind, cvec z,
				       struct fft_factors factors, u32 index,
				       struct fft_step step)
{
	struct wide_complex product = fft_times(kind, z, factors, index);

	if (kind == FFT_AUDIO)
		return c_high(product.re, product.im);
	return c_high(w_shl(product.re, step.keep) + FFT_HALF,
		      w_shl(product.im, step.keep) + FFT_HALF);
}

/* What fft_rotate() does, for the leg that has no twiddle. */
static __always_inline cvec fft_scale(enum fft_kind kind, cvec z,
				      struct fft_step step, u32 radix_bits)
{
	if (kind == FFT_AUDIO)
		return c_shr(z, radix_bits);
	return c_shr_by(c_add(z, c_splat((1 << step.drop) / 2)), step.drop);
}

/*
 * Audio is truncated, not rounded, which is faster and no noisier. The legs'
 * bias of half a unit each cancels in all outputs but their plain sum.
 */
static __always_inline cvec fft_unbias(enum fft_kind kind, cvec sum, s32 legs)
{
	return kind == FFT_AUDIO ? c_add(sum, c_splat(legs / 2)) : sum;
}

static __always_inline void fft_radix2(enum fft_kind kind, cvec *a, cvec *b,
				       struct fft_factors factors,
				       struct fft_step step)
{
	cvec x = *a, y = *b;

	if (kind == FFT_INVERSE) {
		*a = fft_scale(kind, c_add(x, y), step, 1);
		*b = fft_rotate(kind, c_sub(x, y), factors, 0, step);
		return;
	}
	x = fft_scale(kind, x, step, 1);
	y = fft_rotate(kind, y, factors, 0, step);
	*a = fft_unbias(kind, c_add(x, y), 2);
	*b = c_sub(x, y);
}

/* The second half of a four-point DFT; backwards, the roles of i and -i are swapped. */
static __always_inline void fft_dft4_finish(cvec *z, bool backwards)
{
	cvec even_sum = z[0], odd_sum = z[1];
	cvec even_gap = z[2], odd_gap = c_times_i(z[3]);

	z[0] = c_add(even_sum, odd_sum);
	z[2] = c_sub(even_sum, odd_sum);
	z[backwards ? 3 : 1] = c_add(even_gap, odd_gap);
	z[backwards ? 1 : 3] = c_sub(even_gap, odd_gap);
}

static __always_inline void fft_dft4(cvec *z, bool backwards)
{
	cvec even = z[0], odd = z[1];

	z[0] = c_add(even, z[2]);
	z[1] = c_add(odd, z[3]);
	z[2] = c_sub(even, z[2]);
	z[3] = c_sub(odd, z[3]);
	fft_dft4_finish(z, backwards);
}

static __always_inline void fft_radix4(enum fft_kind kind, cvec *z,
				       struct fft_factors factors, u32 index,
				       struct fft_step step)
{
	if (kind == FFT_INVERSE)
		fft_dft4(z, true);
	z[0] = fft_scale(kind, z[0], step, 2);
	z[1] = fft_rotate(kind, z[1], factors, index, step);
	z[2] = fft_rotate(kind, z[2], factors, index + 1, step);
	z[3] = fft_rotate(kind, z[3], factors, index + 2, step);
	if (kind != FFT_INVERSE) {
		fft_dft4(z, false);
		z[0] = fft_unbias(kind, z[0], 4);
	}
}

/* Sets @z[0] and @z[2] to the rounded sum and difference of two products. */
static __always_inline void fft_fine_pair(cvec *z, struct wide_complex a,
					  struct wide_complex b)
{
	a.re += FFT_HALF;
	a.im += FFT_HALF;
	z[0] = c_high(a.re + b.re, a.im + b.im);
	z[2] = c_high(a.re - b.re, a.im - b.im);
}

/* Audio's radix 4 with half the noise: an output has two roundings in it, not four. */
static __always_inline void fft_radix4_fine(cvec *z, struct fft_factors factors,
					    u32 index)
{
	hvec quarter = h_splat(1 << 30);

	fft_fine_pair(z,
		      (struct wide_complex){ .re = w_mul(h_re(z[0]), quarter),
					     .im = w_mul(h_im(z[0]), quarter) },
		      fft_times(FFT_AUDIO, z[2], factors, index + 1));
	fft_fine_pair(z + 1, fft_times(FFT_AUDIO, z[1], factors, index),
		      fft_times(FFT_AUDIO, z[3], factors, index + 2));
	fft_dft4_finish(z, false);
}

/* @steps are in the order in which they are taken. */
static __always_inline void fft_radix8(enum fft_kind kind, cvec *z,
				       struct fft_factors factors,
				       const struct fft_step *steps, bool fine)
{
	if (kind == FFT_INVERSE) {
		fft_radix4(kind, z, factors, 1, steps[0]);
		fft_radix4(kind, z + 4, factors, 4, steps[0]);
	}
	fft_radix2(kind, z, z + 4, factors, steps[kind == FFT_INVERSE]);
	fft_radix2(kind, z + 1, z + 5, factors, steps[kind == FFT_INVERSE]);
	fft_radix2(kind, z + 2, z + 6, factors, steps[kind == FFT_INVERSE]);
	fft_radix2(kind, z + 3, z + 7, factors, steps[kind == FFT_INVERSE]);
	if (fine) {
		fft_radix4_fine(z, factors, 1);
		fft_radix4_fine(z + 4, factors, 4);
	} else if (kind != FFT_INVERSE) {
		fft_radix4(kind, z, factors, 1, steps[1]);
		fft_radix4(kind, z + 4, factors, 4, steps[1]);
	}
}

static __always_inline void
fft_radix8_steps(enum fft_kind kind, struct fft_step *steps, u32 *drop_bits)
{
	steps[0] = fft_next_step(drop_bits, kind == FFT_INVERSE ? 2 : 1);
	steps[1] = fft_next_step(drop_bits, kind == FFT_INVERSE ? 1 : 2);
}

/* Spelt out, since a loop would keep the vectors in memory. */
static __always_inline void fft_load4(cvec *z, const struct pinna_complex *data,
				      size_t span)
{
	z[0] = c_load(data);
	z[1] = c_load(data + span);
	z[2] = c_load(data + 2 * span);
	z[3] = c_load(data + 3 * span);
}

static __always_inline void fft_store4(struct pinna_complex *data, size_t span,
				       const cvec *z)
{
	c_store(data, z[0]);
	c_store(data + span, z[1]);
	c_store(data + 2 * span, z[2]);
	c_store(data + 3 * span, z[3]);
}

static __always_inline void
fft_opening_pass(enum fft_kind kind, struct pinna_complex *data,
		 const struct pinna_twiddles *twiddles, u32 *drop_bits)
{
	struct fft_factors factors = { .first = twiddles->early };
	size_t span = twiddles->points / 8, i;
	struct fft_step steps[2];
	cvec z[8];

	fft_radix8_steps(kind, steps, drop_bits);
	for (i = 0; i < span; i += LANES) {
		fft_load4(z, data + i, span);
		fft_load4(z + 4, data + i + 4 * span, span);
		fft_radix8(kind, z, factors, steps, false);
		fft_store4(data + i, span, z);
		fft_store4(data + i + 4 * span, span, z + 4);
	}
}

static __always_inline void
fft_middle_pass(enum fft_kind kind, struct pinna_complex *data, u32 blocks,
		const struct pinna_twiddles *twiddles, u32 *drop_bits)
{
	/* Earlier passes have one factor fewer than this one has blocks. */
	struct fft_factors factors = { .first = twiddles->early + blocks - 1 };
	struct fft_step step = fft_next_step(drop_bits, 2);
	size_t span = twiddles->points >> (__ffs64(blocks) + 2), i;
	cvec z[4];

	for (; blocks; blocks--) {
		for (i = 0; i < span; i += LANES) {
			fft_load4(z, data + i, span);
			fft_radix4(kind, z, factors, 0, step);
			fft_store4(data + i, span, z);
		}
		data += 4 * span;
		factors.first += PINNA_RADIX4_TWIDDLES;
	}
}

/* Where @bin lies, in a spectrum whose slices are @stride apart. */
static __always_inline size_t slice_offset(size_t bin, size_t stride)
{
	return bin / SLICE_BINS * stride + bin % SLICE_BINS;
}

/* Stores vectors @index and the three after it, of those that start at @to. */
static __always_inline void fft_store4_sliced(struct pinna_spectrum to,
					      const cvec *z, size_t index)
{
	c_store(to.bins + slice_offset(index * LANES, to.stride), z[index]);
	c_store(to.bins + slice_offset((index + 1) * LANES, to.stride),
		z[index + 1]);
	c_store(to.bins + slice_offset((index + 2) * LANES, to.stride),
		z[index + 2]);
	c_store(to.bins + slice_offset((index + 3) * LANES, to.stride),
		z[index + 3]);
}

/*
 * Each lane takes one block, and a spectrum stays in that transposed order. Forwards
 * the result goes to @spectrum.
 */
static __always_inline void fft_last_pass(enum fft_kind kind,
					  struct pinna_complex *data,
					  struct pinna_spectrum spectrum,
					  const struct pinna_twiddles *twiddles,
					  u32 *drop_bits, bool fine)
{
	struct fft_factors factors = { .first = twiddles->last,
				       .stride = twiddles->points / 8 };
	const struct pinna_complex *end = data + twiddles->points;
	struct fft_step steps[2];
	cvec z[8];

	fft_radix8_steps(kind, steps, drop_bits);
	if (!factors.stride)
		return;
	for (; data < end; data += 8 * LANES, factors.first += LANES) {
		fft_load4(z, data, LANES);
		fft_load4(z + 4, data + 4 * LANES, LANES);
		if (kind != FFT_INVERSE)
			c_blocks_to_lanes(z);
		fft_radix8(kind, z, factors, steps, fine);
		if (kind == FFT_INVERSE)
			c_lanes_to_blocks(z);
		fft_store4_sliced(spectrum, z, 0);
		fft_store4_sliced(spectrum, z, 4);
		spectrum.bins += slice_offset(8 * LANES, spectrum.stride);
	}
}

static __always_inline void fft_forward(enum fft_kind kind,
					struct pinna_spectrum spectrum,
					struct pinna_complex *data,
					const struct pinna_twiddles *twiddles,
					u32 drop_bits)
{
	u32 blocks = 1;

	if (pinna_twiddles_open_with_8(twiddles->points)) {
		fft_opening_pass(kind, data, twiddles, &drop_bits);
		blocks = 8;
	}
	for (; blocks < twiddles->points / 8; blocks *= 4)
		fft_middle_pass(kind, data, blocks, twiddles, &drop_bits);
	if (kind == FFT_AUDIO && twiddles->points >= FFT_FINE_POINTS)
		fft_last_pass(kind, data, spectrum, twiddles, &drop_bits, true);
	else
		fft_last_pass(kind, data, spectrum, twiddles, &drop_bits,
			      false);
}

/* Components start within 2^28, since a step adds four before it scales. */
static __always_inline void fft_inverse(struct pinna_complex *data,
					const struct pinna_twiddles *twiddles,
					u32 drop_bits)
{
	bool opening = pinna_twiddles_open_with_8(twiddles->points);
	u32 blocks;

	fft_last_pass(FFT_INVERSE, data,
		      (struct pinna_spectrum){ data, SLICE_BINS }, twiddles,
		      &drop_bits, false);
	for (blocks = twiddles->points / 32; blocks >= (opening ? 8 : 1);
	     blocks /= 4)
		fft_middle_pass(FFT_INVERSE, data, blocks, twiddles,
				&drop_bits);
	if (opening)
		fft_opening_pass(FFT_INVERSE, data, twiddles, &drop_bits);
}

#endif
