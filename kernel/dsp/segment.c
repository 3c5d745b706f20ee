// SPDX-License-Identifier: GPL-2.0-or-later
#include "fixed.h"
#include "segment.h"

/* What one ear's magnitudes may add up to, less a margin for rounding. */
#define SUM_LIMIT (BIT_ULL(32) - BIT_ULL(16))

/**
 * struct cutter - a segment in the making
 * @segment: the segment
 * @filter: what it is cut from
 * @second: the start of that, with the second set of its swing as the first taps
 * @cut: where
 * @ops: the tier's inner loops
 * @partitions: that the filter reaches
 * @pieces: how many it has: one for each row, input and ear
 * @peak: the largest magnitude of any tap
 * @piece_sum: the largest sum of magnitudes in any piece
 */
struct cutter {
	struct pinna_segment *segment;
	const struct pinna_filter *filter;
	struct pinna_filter second;
	const struct pinna_cut *cut;
	const struct pinna_ops *ops;
	u32 partitions;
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

static u32 piece_row(const struct cutter *cutter, u32 piece)
{
	return piece / PINNA_EARS / cutter->filter->inputs;
}

static const s32 *piece_taps(const struct cutter *cutter, u32 piece, u32 *count)
{
	const struct pinna_filter *filter = cutter->filter;
	u32 partition = piece_row(cutter, piece), first;

	if (partition >= cutter->partitions) {
		partition -= cutter->partitions;
		filter = &cutter->second;
	}
	first = cutter->cut->first_tap + partition * cutter->cut->points;
	*count = min_t(u32, cutter->cut->points, filter->taps - first);
	return first + pinna_filter_path(filter, piece_input(cutter, piece),
					 piece % PINNA_EARS);
}

static bool piece_is_used(const struct cutter *cutter, u32 piece)
{
	return cutter->segment->used[piece_row(cutter, piece)] &
	       BIT_ULL(piece_input(cutter, piece));
}

static struct pinna_spectrum piece_spectrum(const struct cutter *cutter,
					    u32 piece)
{
	u32 paths = cutter->filter->inputs * PINNA_EARS;

	return pinna_row_spectrum(
		cutter->ops,
		cutter->segment->spectra +
			piece / paths *
				pinna_row_bins(paths, cutter->cut->points),
		paths, piece % paths);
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
		cutter->segment->used[piece_row(cutter, piece)] |=
			BIT_ULL(piece_input(cutter, piece));
}

/* A bound on the magnitude of every bin. */
static u64 piece_peak(const struct cutter *cutter, u32 piece)
{
	struct pinna_spectrum spectrum = piece_spectrum(cutter, piece);
	u32 slice_bins = cutter->ops->slice_bins, done, i;
	const struct pinna_complex *z = spectrum.bins;
	u64 peak = 0;

	for (done = 0; done < cutter->cut->points; done += slice_bins) {
		for (i = 0; i < slice_bins; i++)
			peak = max_t(u64, peak,
				     pinna_magnitude(z[i].re) +
					     pinna_magnitude(z[i].im));
		z += spectrum.stride;
	}
	return peak;
}

static size_t segment_bins(const struct cutter *cutter)
{
	return piece_row(cutter, cutter->pieces) *
	       pinna_row_bins((size_t)cutter->filter->inputs * PINNA_EARS,
			      cutter->cut->points);
}

static void scale_down(const struct cutter *cutter, int bits)
{
	struct pinna_complex *z = cutter->segment->spectra;
	size_t bins = bits ? segment_bins(cutter) : 0, bin;

	cutter->segment->frac_bits -= bits;
	for (bin = 0; bin < bins; bin++) {
		z[bin].re = (s32)pinna_shift(z[bin].re, -bits);
		z[bin].im = (s32)pinna_shift(z[bin].im, -bits);
		if (!(bin % PINNA_MAX_POINTS))
			pinna_breathe();
	}
}

/* Taps are raised to 30 bits, and the transform drops no more than it must. */
static void transform_pieces(const struct cutter *cutter,
			     struct pinna_complex *work,
			     const struct pinna_twiddles *twiddles)
{
	int raise = 30 - fls64(cutter->peak);
	int drop = fls64(cutter->piece_sum) - fls64(cutter->peak);
	u64 sums[PINNA_EARS] = {};
	u32 piece, count, i;

	cutter->segment->frac_bits =
		(int)cutter->filter->frac_bits + raise - drop;
	for (piece = 0; piece < cutter->pieces; piece++) {
		const s32 *taps = piece_taps(cutter, piece, &count);
		struct pinna_section section;

		if (!piece_is_used(cutter, piece))
			continue;
		memset(work, 0, twiddles->points * sizeof(*work));
		for (i = 0; i < count; i++)
			work[i].re = (s32)pinna_shift(taps[i], raise);
		pinna_section_begin(&section, cutter->ops);
		cutter->ops->forward_taps(piece_spectrum(cutter, piece), drop,
					  work, twiddles);
		pinna_section_end(&section);
		sums[piece % PINNA_EARS] += piece_peak(cutter, piece);
		pinna_breathe();
	}
	scale_down(cutter, bits_over_limit(max_t(u64, sums[0], sums[1])));
}

static int make_spectra(const struct cutter *cutter,
			const struct pinna_twiddles *twiddles)
{
	struct pinna_segment *segment = cutter->segment;
	struct pinna_arena scratch = {};
	struct pinna_complex *work;

	segment->spectra = pinna_arena_array(&segment->arena,
					     segment_bins(cutter),
					     sizeof(*segment->spectra));
	if (!segment->spectra)
		return -ENOMEM;
	work = pinna_arena_array(&scratch, twiddles->points, sizeof(*work));
	if (!work)
		return -ENOMEM;
	transform_pieces(cutter, work, twiddles);
	pinna_free(scratch.memory);
	return 0;
}

static int make_direct(const struct cutter *cutter)
{
	const struct pinna_filter *filter = cutter->filter;
	struct pinna_segment *segment = cutter->segment;
	int bits = bits_over_limit(max_t(u64, pinna_filter_tap_sum(filter, 0),
					 pinna_filter_tap_sum(filter, 1)));
	u32 piece, count, i;
	s32 *direct;

	direct = pinna_arena_array(&segment->arena,
				   (size_t)cutter->pieces * filter->taps,
				   sizeof(s32));
	if (!direct)
		return -ENOMEM;
	segment->direct = direct;
	segment->direct_taps = filter->taps;
	segment->frac_bits = (int)filter->frac_bits - bits;
	for (piece = 0; piece < cutter->pieces; piece++) {
		const s32 *taps = piece_taps(cutter, piece, &count);

		for (i = 0; i < count; i++)
			*direct++ = (s32)pinna_shift(taps[i], -bits);
	}
	return 0;
}

/* How many partitions of @cut hold any of the first @taps. */
static u32 partitions_reached(const struct pinna_cut *cut, u32 taps)
{
	if (taps <= cut->first_tap)
		return 0;
	return min_t(u32, (taps - cut->first_tap - 1) / cut->points + 1,
		     max_t(u32, cut->partitions, 1));
}

/* The second set has only the first taps of its own, and the filter's after them. */
static int copy_second_set(struct cutter *cutter, u32 rows)
{
	const struct pinna_filter *filter = cutter->filter;
	const struct pinna_patch patch = {
		.taps = filter->swing.taps,
		.data = pinna_filter_second_set(filter, filter->data,
						filter->taps),
	};
	u32 end = cutter->cut->first_tap + rows * cutter->cut->points;

	cutter->second = *filter;
	cutter->second.swing.taps = 0;
	return pinna_filter_copy_start(
		&cutter->second, &cutter->second,
		clamp_t(u32, end, patch.taps, filter->taps), &patch);
}

static int segment_fill(struct cutter *cutter, u32 second_rows,
			const struct pinna_twiddles *twiddles)
{
	const struct pinna_filter *filter = cutter->filter;
	struct pinna_segment *segment = cutter->segment;
	u32 piece;

	cutter->pieces = (cutter->partitions + second_rows) * filter->inputs *
			 PINNA_EARS;
	for (piece = 0; piece < cutter->pieces; piece++) {
		survey_piece(cutter, piece);
		pinna_breathe();
	}
	if (!cutter->peak)
		return 0;
	segment->second_rows = second_rows;
	segment->swing = filter->swing;
	if (filter->taps <= PINNA_DIRECT_TAPS)
		return make_direct(cutter);
	segment->partitions = cutter->partitions;
	return make_spectra(cutter, twiddles);
}

static void segment_free_garbage(struct pinna_garbage *garbage)
{
	pinna_segment_free(
		container_of(garbage, struct pinna_segment, garbage));
}

struct pinna_segment *
pinna_segment_create(const struct pinna_filter *filter,
		     const struct pinna_cut *cut, const struct pinna_ops *ops,
		     const struct pinna_twiddles *twiddles)
{
	u32 second_rows = partitions_reached(cut, filter->swing.taps);
	struct pinna_segment *segment = pinna_zalloc(sizeof(*segment));
	struct cutter cutter = {
		.segment = segment,
		.filter = filter,
		.cut = cut,
		.ops = ops,
		.partitions = partitions_reached(cut, filter->taps),
	};
	int err;

	if (!segment)
		return NULL;
	segment->garbage.free = segment_free_garbage;
	err = second_rows ? copy_second_set(&cutter, second_rows) : 0;
	if (!err) {
		err = segment_fill(&cutter, second_rows, twiddles);
		pinna_free(cutter.second.data);
	}
	if (!err)
		return segment;
	pinna_segment_free(segment);
	return NULL;
}

void pinna_segment_free(struct pinna_segment *segment)
{
	if (segment)
		pinna_free(segment->arena.memory);
	pinna_free(segment);
}
