// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/error.h"
#include "base/file.h"
#include "io/audio/planes.h"
#include "io/session/calibration.h"
#include "io/text/level_table.h"
#include "signal/samples.h"
#include "signal/spectrum.h"

#define MAX_TEXT_MIB 16

/* A correction is a curve of this many points to the octave, for ten octaves. */
#define POINTS_PER_OCTAVE 24
#define POINTS (10 * POINTS_PER_OCTAVE + 1)
#define LOWEST_HZ 20

/* Levels count from their mean here, so they may be in dB SPL. */
#define MIDDLE_LOW_HZ 200
#define MIDDLE_HIGH_HZ 2000

/* A microphone's table nearer to 0 dB also says how the two ears differ in gain. */
#define RELATIVE_DB 12

/* More boost would raise mostly noise. */
#define MICROPHONE_BOOST_DB 20
#define LOUDSPEAKER_BOOST_DB 12
#define MAX_CUT_DB 30

#define SMOOTHING_OCTAVES (1.0 / 3)

/* Pairs of Hz and dB. */
struct curve {
	float point[POINTS][2];
};

static float point_hz(u32 point)
{
	return LOWEST_HZ * exp2f((float)point / POINTS_PER_OCTAVE);
}

/* Straight in log frequency between rows, and level beyond them. */
static void curve_from_table(struct curve *curve,
			     const struct level_table *table, u32 ear)
{
	const float(*point)[2] = level_table_of(table, ear);
	float sign = table->role == LEVEL_CORRECTION ? -1 : 1;
	u32 row = 0;

	for (u32 i = 0; i < POINTS; i++) {
		float hz = point_hz(i), share = 1;
		const float *below, *above;

		while (row + 1 < table->count && point[row][0] < hz)
			row++;
		above = point[row];
		below = point[row ? row - 1 : 0];
		if (below[0] > 0 && below[0] < hz && hz < above[0])
			share = logf(hz / below[0]) / logf(above[0] / below[0]);
		curve->point[i][0] = hz;
		curve->point[i][1] =
			sign * (below[1] + share * (above[1] - below[1]));
	}
}

/* Fails with -EMEDIUMTYPE if the file is not text. Gives a curve for each ear. */
static int read_table(struct curve curve[PINNA_EARS], const char *path)
{
	struct level_table table __free(level_table) = { 0 };
	struct text_file text __free(text_file) = { 0 };
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err;
	err = text_file_decode(&text, view.data, view.size, MAX_TEXT_MIB);
	if (!err)
		err = level_table_parse(&table, &text, LEVEL_MEASUREMENT);
	if (!err && table.count < 2)
		err = failure(
			EINVAL,
			"is not a table of levels; give rows of Hz and dB");
	if (err)
		return failure_in(path, err);
	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		curve_from_table(&curve[ear], &table, ear);
	return 0;
}

static int read_response(struct curve *curve, const char *path)
{
	struct spectrum spectrum __free(spectrum) = { 0 };
	struct planes audio __free(planes) = { 0 };
	int err = planes_read_shape(&audio, path);

	if (!err && audio.frames <= EQ_MAX_RESPONSE_TAPS)
		err = planes_read(&audio, path);
	if (err)
		return err;
	if (!audio.samples || !isnormal(peak_of(audio.samples, audio.frames)))
		return failure(
			EINVAL,
			"%s: is silent, damaged or longer than %u frames; give the loudspeaker's impulse response",
			path, EQ_MAX_RESPONSE_TAPS);
	err = spectrum_of(&spectrum, audio.samples, audio.frames, audio.rate);
	if (!err)
		err = spectrum_smooth(&spectrum, SMOOTHING_OCTAVES);
	for (u32 i = 0; !err && i < POINTS; i++) {
		u32 bin = min_t(u32, lround(point_hz(i) / spectrum.bin_hz),
				spectrum.bins - 1);

		curve->point[i][0] = point_hz(i);
		curve->point[i][1] =
			(float)(10 *
				log10(spectrum_power(&spectrum, bin) + 1e-30));
	}
	return err;
}

static float middle_db(const struct curve *curve)
{
	float sum = 0, count = 0;

	for (u32 i = 0; i < POINTS; i++)
		if (point_hz(i) >= MIDDLE_LOW_HZ &&
		    point_hz(i) <= MIDDLE_HIGH_HZ) {
			sum += curve->point[i][1];
			count++;
		}
	return sum / count;
}

static int add_inverse(struct eq *eq, struct curve *curve, u32 ears,
		       float zero_db, float boost_db)
{
	const struct eq_step step = { .kind = EQ_CURVE,
				      .ears = ears,
				      .size = 2 * POINTS };

	for (u32 i = 0; i < POINTS; i++)
		curve->point[i][1] =
			fmaxf(-MAX_CUT_DB,
			      fminf(zero_db - curve->point[i][1], boost_db));
	return eq_add(eq, &step, (const float *)curve->point);
}

static int add_microphone(struct eq *eq, struct curve *curve, u32 ears)
{
	float zero_db = middle_db(curve);

	return add_inverse(eq, curve, ears,
			   fabsf(zero_db) < RELATIVE_DB ? 0 : zero_db,
			   MICROPHONE_BOOST_DB);
}

int calibration_add_microphone(struct eq *eq, const char *path, u32 ears)
{
	struct curve curve[PINNA_EARS];
	int err;

	if (!path)
		return 0;
	err = read_table(curve, path);
	for (u32 ear = 0; !err && ear < PINNA_EARS; ear++)
		if (ears & EQ_LEFT << ear)
			err = add_microphone(eq, &curve[ear], EQ_LEFT << ear);
	return err;
}

/* Each take has one loudspeaker, so a table with two gives their mean. */
int calibration_add_loudspeaker(struct eq *eq, const char *path)
{
	struct curve curve[PINNA_EARS];
	int err;

	if (!path)
		return 0;
	err = read_table(curve, path);
	for (u32 i = 0; !err && i < POINTS; i++)
		curve->point[i][1] =
			(curve[0].point[i][1] + curve[1].point[i][1]) / 2;
	if (err == -EMEDIUMTYPE)
		err = read_response(curve, path);
	if (err)
		return err;
	return add_inverse(eq, curve, EQ_BOTH, middle_db(curve),
			   LOUDSPEAKER_BOOST_DB);
}
