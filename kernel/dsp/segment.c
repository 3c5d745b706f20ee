// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "segment.h"

/* What one ear's magnitudes may add up to, less a margin for rounding. */
#define SUM_LIMIT (BIT_ULL(32) - BIT_ULL(16))

/**
 * struct cutter - a segment in the making
 * @segment: the segment
 * @filter: what it is cut from
 * @cut: where
 * @pieces: how many it has: one for each partition, input and ear
 * @peak: the largest magnitude of any tap
 * @piece_sum: the largest sum of magnitudes in any piece
 */
struct cutter {
	struct pinna_segment *segment;
	const struct pinna_filter *filter;
	const struct pinna_cut *cut;
	u32 pieces;
	u64 peak;
	u64 piece_sum;
};

static int bits_over_limit(u64 sum)
{
	int bits = 0;

	while (sum >> bits > SUM_LIMIT)
		bits++;
	return bits;
}

static u32 piece_input(const struct cutter *cutter, u32 piece)
{
	return piece / PINNA_EARS % cutter->filter->inputs;
}

static u32 piece_partition(const struct cutter *cutter, u32 piece)
{
	return piece / PINNA_EARS / cutter->filter->inputs;
}

static const s32 *piece_taps(const struct cutter *cutter, u32 piece, u32 *count)
{
	u32 first = cutter->cut->first_tap +
		    piece_partition(cutter, piece) * cutter->cut->points;

	*count = min_t(u32, cutter->cut->points, cutter->filter->taps - first);
	return first + pinna_filter_path(cutter->filter,
					 piece_input(cutter, piece),
					 piece % PINNA_EARS);
}

/* NULL for a piece that will never be read. */
static struct pinna_complex *piece_spectrum(const struct cutter *cutter,
					    u32 piece)
{
	const struct pinna_segment *segment = cutter->segment;

	if (!(segment->used[piece_partition(cutter, piece)] &
	      BIT_ULL(piece_input(cutter, piece))))
		return NULL;
	return segment->spectra +
	       piece * PINNA_SPECTRUM_STRIDE(cutter->cut->points);
}

static void survey_piece(struct cutter *cutter, u32 piece)
{
	u64 sum = 0, peak = cutter->peak;
	u32 count, i;
	const s32 *taps = piece_taps(cutter, piece, &count);

	for (i = 0; i < count; i++) {
		sum += pinna_magnitude(taps[i]);
		peak = max_t(u64, peak, pinna_magnitude(taps[i]));
	}
	cutter->peak = peak;
	cutter->piece_sum = max_t(u64, cutter->piece_sum, sum);
	if (sum)
		cutter->segment->used[piece_partition(cutter, piece)] |=
			BIT_ULL(piece_input(cutter, piece));
}

/* A bound on the magnitude of every bin. */
static u64 spectrum_peak(const struct pinna_complex *spectrum, u32 points)
{
	u64 peak = 0;
	u32 bin;

	for (bin = 0; bin < points; bin++)
		peak = max_t(u64, peak,
			     pinna_magnitude(spectrum[bin].re) +
				     pinna_magnitude(spectrum[bin].im));
	return peak;
}

static void scale_down(const struct cutter *cutter, int bits)
{
	u32 piece, bin;

	cutter->segment->frac_bits -= bits;
	for (piece = 0; bits && piece < cutter->pieces; piece++) {
		struct pinna_complex *z = piece_spectrum(cutter, piece);

		for (bin = 0; z && bin < cutter->cut->points; bin++) {
			z[bin].re = (s32)pinna_shift(z[bin].re, -bits);
			z[bin].im = (s32)pinna_shift(z[bin].im, -bits);
		}
		pinna_breathe();
	}
}

/* Taps are raised to 30 bits, and the transform drops no more than it must. */
static void transform_pieces(const struct cutter *cutter,
			     const struct pinna_ops *ops,
			     const struct pinna_twiddles *twiddles)
{
	int raise = 30 - fls64(cutter->peak);
	int drop = fls64(cutter->piece_sum) - fls64(cutter->peak);
	u64 sums[PINNA_EARS] = {};
	u32 piece, count, i;

	cutter->segment->frac_bits =
		(int)cutter->filter->frac_bits + raise - drop;
	for (piece = 0; piece < cutter->pieces; piece++) {
		struct pinna_complex *spectrum = piece_spectrum(cutter, piece);
		const s32 *taps = piece_taps(cutter, piece, &count);
		struct pinna_section section;

		if (!spectrum)
			continue;
		for (i = 0; i < count; i++)
			spectrum[i].re = (s32)pinna_shift(taps[i], raise);
		pinna_section_begin(&section, ops);
		ops->forward_taps(spectrum, drop, twiddles);
		pinna_section_end(&section);
		sums[piece % PINNA_EARS] +=
			spectrum_peak(spectrum, twiddles->points);
		pinna_breathe();
	}
	scale_down(cutter, bits_over_limit(max_t(u64, sums[0], sums[1])));
}

static int make_direct(const struct cutter *cutter)
{
	const struct pinna_filter *filter = cutter->filter;
	struct pinna_segment *segment = cutter->segment;
	u32 count = cutter->pieces * filter->taps, i;
	int bits = bits_over_limit(max_t(u64, pinna_filter_tap_sum(filter, 0),
					 pinna_filter_tap_sum(filter, 1)));

	segment->direct =
		pinna_arena_array(&segment->arena, count, sizeof(s32));
	if (!segment->direct)
		return -ENOMEM;
	segment->direct_taps = filter->taps;
	segment->frac_bits = (int)filter->frac_bits - bits;
	for (i = 0; i < count; i++)
		segment->direct[i] = (s32)pinna_shift(filter->data[i], -bits);
	return 0;
}

static int segment_fill(struct pinna_segment *segment,
			const struct pinna_filter *filter,
			const struct pinna_cut *cut,
			const struct pinna_ops *ops,
			const struct pinna_twiddles *twiddles)
{
	struct cutter cutter = { .segment = segment,
				 .filter = filter,
				 .cut = cut };
	bool direct = filter->taps <= PINNA_DIRECT_TAPS;
	u32 reached = (filter->taps - cut->first_tap - 1) / cut->points + 1;
	u32 partitions = direct ? 1 : min_t(u32, reached, cut->partitions);
	u32 piece;

	cutter.pieces = partitions * filter->inputs * PINNA_EARS;
	for (piece = 0; piece < cutter.pieces; piece++) {
		survey_piece(&cutter, piece);
		pinna_breathe();
	}
	if (!cutter.peak)
		return 0;
	if (direct)
		return make_direct(&cutter);

	segment->spectra = pinna_arena_array(
		&segment->arena,
		cutter.pieces * PINNA_SPECTRUM_STRIDE(cut->points),
		sizeof(*segment->spectra));
	if (!segment->spectra)
		return -ENOMEM;
	segment->partitions = partitions;
	transform_pieces(&cutter, ops, twiddles);
	return 0;
}

static void segment_free_garbage(struct pinna_garbage *garbage)
{
	pinna_segment_free(
		container_of(garbage, struct pinna_segment, garbage));
}

static struct pinna_segment *
segment_create_one(const struct pinna_filter *filter,
		   const struct pinna_cut *cut, const struct pinna_ops *ops,
		   const struct pinna_twiddles *twiddles)
{
	struct pinna_segment *segment = pinna_zalloc(sizeof(*segment));

	if (!segment)
		return NULL;
	segment->garbage.free = segment_free_garbage;
	if (filter->taps > cut->first_tap &&
	    segment_fill(segment, filter, cut, ops, twiddles)) {
		pinna_segment_free(segment);
		return NULL;
	}
	return segment;
}

/* The second set has only the first taps of its own, and the filter's after them. */
static struct pinna_segment *
segment_create_second(const struct pinna_filter *filter,
		      const struct pinna_cut *cut, const struct pinna_ops *ops,
		      const struct pinna_twiddles *twiddles)
{
	const struct pinna_patch patch = {
		.taps = filter->swing.taps,
		.data = pinna_filter_second_set(filter, filter->data,
						filter->taps),
	};
	u32 end = max_t(u32, patch.taps,
			cut->first_tap + cut->partitions * cut->points);
	struct pinna_filter second = *filter;
	struct pinna_segment *segment;

	if (filter->taps <= PINNA_DIRECT_TAPS || end > filter->taps)
		end = filter->taps;
	second.swing.taps = 0;
	if (pinna_filter_copy_start(&second, &second, end, &patch))
		return NULL;
	segment = segment_create_one(&second, cut, ops, twiddles);
	pinna_free(second.data);
	return segment;
}

struct pinna_segment *
pinna_segment_create(const struct pinna_filter *filter,
		     const struct pinna_cut *cut, const struct pinna_ops *ops,
		     const struct pinna_twiddles *twiddles)
{
	struct pinna_segment *segment =
		segment_create_one(filter, cut, ops, twiddles);

	if (!segment || filter->swing.taps <= cut->first_tap)
		return segment;
	segment->swing = filter->swing;
	segment->second = segment_create_second(filter, cut, ops, twiddles);
	if (segment->second)
		return segment;
	pinna_segment_free(segment);
	return NULL;
}

void pinna_segment_free(struct pinna_segment *segment)
{
	while (segment) {
		struct pinna_segment *second = segment->second;

		pinna_free(segment->arena.memory);
		pinna_free(segment);
		segment = second;
	}
}
