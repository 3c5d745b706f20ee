// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "design/loudspeakers/separation.h"
#include "signal/units.h"

#define STEP_DEG 2.5

double separation_band_hz(double band)
{
	return 125 * exp2(band / 6);
}

/* Fills @input of @probe with the filters that bring a loudspeaker to its own ear alone. */
static int make_probe(struct matrix *probe, u32 input,
		      const struct canceller *canceller)
{
	const double pan[PINNA_EARS] = { !input, input };
	struct duo duo __free(duo) = { 0 };
	int err = duo_of(&duo, probe, input, canceller->size, 0);

	if (err)
		return err;
	memcpy(duo.side[input].value, canceller->from[input].side[input].value,
	       duo.side[input].bins * sizeof(double complex));
	canceller_solve(canceller, &duo, pan);
	for (u32 side = 0; !err && side < PINNA_EARS; side++)
		err = canceller_add_taps(
			matrix_path(probe, input * PINNA_EARS + side),
			probe->taps, &duo.side[side],
			round(CANCELLER_DELAY_S * probe->rate), probe->rate);
	return err;
}

/* Adds half of one input's separation, in decibels, to each bin of @db. */
static int add_input(struct spectrum *db, const struct matrix *probe, u32 input,
		     const struct matrix *paths)
{
	struct duo played __free(duo) = { 0 };
	struct duo left __free(duo) = { 0 };
	struct duo right __free(duo) = { 0 };
	u32 size = spectrum_size(db);

	if (duo_of(&played, probe, input, size, 0) ||
	    duo_of(&left, paths, 0, size, 0) ||
	    duo_of(&right, paths, 1, size, 0))
		return -ENOMEM;
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		struct spectrum *heard = &left.side[ear];

		for (u32 i = 0; i < db->bins; i++) {
			heard->value[i] =
				heard->value[i] * played.side[0].value[i] +
				right.side[ear].value[i] *
					played.side[1].value[i];
			db->value[i] +=
				(ear == input ? 5 : -5) *
				log10(spectrum_power(heard, i) + POWER_FLOOR);
		}
	}
	return 0;
}

static double mean_db(const struct spectrum *db, double low_hz, double high_hz)
{
	double sum = 0, weight = 0;

	for (u32 i = (u32)ceil(low_hz / db->bin_hz);
	     i < db->bins && i * db->bin_hz <= high_hz; i++) {
		sum += creal(db->value[i]) / i;
		weight += 1.0 / i;
	}
	return weight > 0 ? sum / weight : NAN;
}

static int survey_turn(struct separation *separation, u32 turn,
		       const struct matrix *probe, const struct matrix *paths)
{
	struct spectrum db __free(spectrum) = { 0 };
	int err = spectrum_init(
		&db, spectrum_size_for(paths->taps + probe->rate / 8),
		probe->rate);

	for (u32 input = 0; !err && input < PINNA_EARS; input++)
		err = add_input(&db, probe, input, paths);
	if (err)
		return err;
	separation->mean_db[turn] =
		mean_db(&db, CANCELLER_LOW_HZ, CANCELLER_HIGH_HZ);
	for (u32 band = 0; band < SEPARATION_BANDS; band++)
		separation->db[turn][band] =
			mean_db(&db, separation_band_hz(band - 0.5),
				separation_band_hz(band + 0.5));
	return 0;
}

int separation_survey(struct separation *separation,
		      const struct canceller *canceller,
		      const struct crosstalk_geometry *geometry,
		      const struct profile *profile)
{
	struct matrix probe __free(matrix) = { .rate = canceller->rate,
					       .inputs = PINNA_EARS };
	int err = matrix_alloc(
		&probe,
		(u64)((CANCELLER_DELAY_S + 2 * CANCELLER_RING_S) * probe.rate));

	for (u32 input = 0; !err && input < PINNA_EARS; input++)
		err = make_probe(&probe, input, canceller);
	separation->turns = geometry->measured ? 1 : SEPARATION_TURNS;
	for (u32 turn = 0; !err && turn < separation->turns; turn++) {
		struct matrix paths __free(matrix) = { 0 };

		separation->yaw_deg[turn] =
			STEP_DEG * (turn - (separation->turns - 1) / 2.0);
		err = geometry_paths(&paths, geometry, profile,
				     separation->yaw_deg[turn], probe.rate);
		if (!err)
			err = survey_turn(separation, turn, &probe, &paths);
	}
	return err;
}
