// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "design/motion/swing.h"
#include "signal/spectrum.h"

/* What the method's authors found to work. */
#define BEST_MIN_DEG 3
#define BEST_MAX_DEG 10
#define BEST_MIN_MS 200

#define FADE_MS 30
#define MAX_FADE_SHARE 0.25

void swing_offsets(double offset_deg[PINNA_SLOT_SPEAKERS],
		   const struct design_options *options, u32 set)
{
	double left = (set ? -0.5 : 0.5) * options->swing_angle_deg;

	memset(offset_deg, 0, PINNA_SLOT_SPEAKERS * sizeof(*offset_deg));
	if (options->swing == SWING_OFF)
		return;
	offset_deg[PINNA_SLOT_FL] = left;
	offset_deg[PINNA_SLOT_FC] = left;
	offset_deg[PINNA_SLOT_FR] = options->swing == SWING_TWIST ? left :
								    -left;
}

static int add_pink_power(double *power, const float *taps,
			  const struct matrix *matrix)
{
	struct spectrum spectrum __free(spectrum) = { 0 };
	int err = spectrum_of(&spectrum, taps, matrix->taps, matrix->rate);

	if (!err)
		*power += spectrum_pink_power(&spectrum, 20, 20000);
	return err;
}

/* By how much the mean of the two sets is weaker than each, for pink noise. */
static int find_dip(double *dip, struct motion *motion,
		    const struct design_options *options)
{
	double offset_deg[PINNA_SLOT_SPEAKERS], apart = 0, together = 0;
	float *sum __free(free) = NULL;
	const struct matrix *start;

	for (u32 set = 0; set < 2; set++) {
		int err;

		swing_offsets(offset_deg, options, set);
		err = motion->render(motion, &start, (struct pose){ 0 },
				     offset_deg);
		if (!sum)
			sum = alloc_array(float, matrix_size(start));
		if (err || !sum)
			return -ENOMEM;
		for (size_t i = 0; i < matrix_size(start); i++)
			sum[i] += start->data[i];
		for (u32 path = 0; !err && path < matrix_paths(start); path++) {
			u8 slot = start->slot[path / PINNA_EARS];

			if (slot == PINNA_SLOT_LFE ||
			    slot >= PINNA_SLOT_SPEAKERS)
				continue;
			err = add_pink_power(&apart, matrix_path(start, path),
					     start);
			if (!err && set)
				err = add_pink_power(
					&together,
					sum + (size_t)path * start->taps,
					start);
		}
		if (err)
			return err;
	}
	*dip = together > 0 ? sqrt(2 * apart / together) : 1;
	return 0;
}

int swing_design(struct pinna_swing *swing, struct motion *motion,
		 const struct design_options *options, u32 rate)
{
	double fade_ms =
		       fmin(FADE_MS, MAX_FADE_SHARE * options->swing_period_ms),
	       dip = 1;
	int err = find_dip(&dip, motion, options);

	if (options->swing_angle_deg < BEST_MIN_DEG ||
	    options->swing_angle_deg > BEST_MAX_DEG)
		notice("--swing-angle %g is outside the recommended %d to %d degrees",
		       options->swing_angle_deg, BEST_MIN_DEG, BEST_MAX_DEG);
	if (options->swing_period_ms < BEST_MIN_MS)
		notice("--swing-period %g is under the recommended %d ms",
		       options->swing_period_ms, BEST_MIN_MS);
	*swing = (struct pinna_swing){
		.taps = motion->taps,
		.period_frames =
			(u32)lround(options->swing_period_ms * rate / 1000),
		.fade_frames = (u32)lround(fade_ms * rate / 1000),
		.shape = options->swing_fade,
		.boost = (u32)clamp_t(double, ldexp(dip - 1, 30), 0,
				      PINNA_MAX_SWING_BOOST),
	};
	return err;
}
