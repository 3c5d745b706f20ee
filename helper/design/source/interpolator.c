// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "design/source/interpolator.h"
#include "design/source/place.h"

#define BEFORE_ONSET_S 0.0015

/* Bins at the source's rate lie so close that a straight line reads between them. */
#define OVERSAMPLING 8

#define KNOWN_LAGS 4093

/* How much later response @of arrives than @after; both count from 1. */
struct known_lag {
	u32 of;
	u32 after;
	double frames;
};

/**
 * struct interpolator - a head, ready to be asked
 * @source: the head
 * @grid: its directions
 * @bins: of each spectrum
 * @bin_hz: their step
 * @frames: that are used of each response
 * @spectra: of each response, once it has been needed
 * @lags: a hash table in which the newest entry wins
 */
struct interpolator {
	const struct source *source;
	struct grid grid;
	u32 bins;
	double bin_hz;
	u32 frames;
	float complex **spectra;
	struct known_lag lags[KNOWN_LAGS];
};

struct interpolator *interpolator_create(const struct source *source,
					 const struct spectrum *like,
					 double seconds)
{
	struct interpolator *interpolator = alloc_array(struct interpolator, 1);

	if (!interpolator)
		return NULL;
	interpolator->source = source;
	interpolator->bins = like->bins;
	interpolator->bin_hz = like->bin_hz;
	interpolator->frames =
		(u32)((seconds + BEFORE_ONSET_S) * source->shape.rate);
	interpolator->spectra =
		alloc_array(float complex *, source_responses(&source->shape));
	if (interpolator->spectra &&
	    !grid_init(&interpolator->grid, source->position,
		       source->shape.count))
		return interpolator;
	interpolator_free(interpolator);
	return NULL;
}

void interpolator_free(struct interpolator *interpolator)
{
	if (!interpolator)
		return;
	for (size_t i = 0; interpolator->spectra &&
			   i < source_responses(&interpolator->source->shape);
	     i++)
		free(interpolator->spectra[i]);
	free(interpolator->spectra);
	grid_release(&interpolator->grid);
	free(interpolator);
}

struct blend interpolator_blend(const struct interpolator *interpolator,
				struct vector direction)
{
	return grid_blend(&interpolator->grid, direction);
}

/* What a delay of @frames at the source's rate multiplies each next bin by. */
static double complex delay_step(const struct interpolator *interpolator,
				 double frames)
{
	return cexp(-2 * I * M_PI * interpolator->bin_hz * frames /
		    interpolator->source->shape.rate);
}

static float complex *make_spectrum(const struct interpolator *interpolator,
				    u32 index, u32 ear)
{
	const struct source_shape *shape = &interpolator->source->shape;
	const float *taps = source_response(interpolator->source, index, ear);
	u32 first = (u32)fmax((double)source_onset(interpolator->source, index,
						   ear) -
				      BEFORE_ONSET_S * shape->rate,
			      0);
	u32 count = min_t(u32, shape->taps - first, interpolator->frames);
	float complex *bins __free(free) =
		alloc_array(float complex, interpolator->bins);
	double complex step = delay_step(interpolator, first), delay = 1;
	struct spectrum fine __free(spectrum) = { 0 };

	if (!bins || spectrum_transform(&fine, taps + first, count,
					spectrum_size_for((u64)OVERSAMPLING *
							  interpolator->frames),
					shape->rate))
		return NULL;
	for (u32 i = 0; i < interpolator->bins; i++) {
		bins[i] = (float complex)(
			delay * spectrum_at(&fine, i * interpolator->bin_hz));
		delay *= step;
	}
	return no_free_ptr(bins);
}

static double lag_of(struct interpolator *interpolator, u32 index,
		     u32 reference, u32 ear)
{
	const struct source *source = interpolator->source;
	u32 of = index * PINNA_EARS + ear + 1,
	    after = reference * PINNA_EARS + ear + 1;
	struct known_lag *lag =
		&interpolator->lags[(of * 257 + after) % KNOWN_LAGS];

	if (lag->of != of || lag->after != after)
		*lag = (struct known_lag){
			of, after, place_lag(source, index, reference, ear)
		};
	return lag->frames;
}

int interpolator_response(struct interpolator *interpolator,
			  struct spectrum *response, const struct blend *blend,
			  u32 ear)
{
	double lag[BLEND_MAX] = { 0 }, start_frames[BLEND_MAX];

	for (u32 i = 1; i < blend->count; i++)
		lag[i] = lag_of(interpolator, blend->index[i], blend->index[0],
				ear);
	place_align(start_frames, lag, blend, interpolator->source, ear);
	memset(response->value, 0, response->bins * sizeof(*response->value));
	for (u32 i = 0; i < blend->count; i++) {
		float complex **bins =
			&interpolator
				 ->spectra[blend->index[i] * PINNA_EARS + ear];
		double complex step = delay_step(interpolator, start_frames[i]),
			       factor = blend->weight[i];

		if (!*bins)
			*bins = make_spectrum(interpolator, blend->index[i],
					      ear);
		if (!*bins)
			return -ENOMEM;
		for (u32 bin = 0; bin < response->bins; bin++) {
			response->value[bin] += factor * (*bins)[bin];
			factor *= step;
		}
	}
	return 0;
}
