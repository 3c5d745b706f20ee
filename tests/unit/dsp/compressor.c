// SPDX-License-Identifier: GPL-2.0-or-later
/* The compressor alone, against what theory gives for tones. */
#include "dsp/compressor.h"
#include "dsp/fixed.h"
#include "support.h"

#define FRAMES (2 * RATE)

static struct pinna_compressor compressor;
static s64 in[PINNA_EARS][FRAMES], out[PINNA_EARS][FRAMES];

/* Four bands with all but their edges alike: -24 dBFS, 4 to 1, 5 and 100 ms. */
static struct pinna_drc usual(void)
{
	static const u32 top_hz[] = { 400, 2000, 8000, 0 };
	struct pinna_drc drc = { .bands = ARRAY_SIZE(top_hz) };

	for (u32 i = 0; i < drc.bands; i++)
		drc.band[i] = (struct pinna_band){
			.top_hz = { top_hz[i], top_hz[i] },
			.threshold_cdb = -2400,
			.ratio_percent = 400,
			.attack_us = 5000,
			.release_us = 100000,
		};
	return drc;
}

static void change(const struct pinna_drc *drc, u32 rate)
{
	struct pinna_compressor_setup setup;

	assert_int_equal(pinna_compressor_prepare(&setup, drc, rate), 0);
	pinna_compressor_set(&compressor, &setup);
}

static void start(const struct pinna_drc *drc, u32 rate)
{
	memset(&compressor, 0, sizeof(compressor));
	pinna_compressor_init(&compressor, rate);
	change(drc, rate);
	pinna_compressor_reset(&compressor);
}

/* Adds a tone between two frames, 6 dB lower in the right ear. */
static void add_tone(double turns_per_frame, double db, u32 first, u32 end)
{
	double peak = FULL_SCALE * pow(10, db / 20);

	for (u32 i = first; i < end; i++) {
		double value = peak * sin(2 * M_PI * turns_per_frame * i);

		in[0][i] += llround(value);
		in[1][i] += llround(value / 2);
	}
}

static void one_tone(double hz, double db)
{
	memset(in, 0, sizeof(in));
	add_tone(hz / RATE, db, 0, FRAMES);
}

static struct pinna_compressor_stats run_part(u32 first, u32 end)
{
	s64 *const wide[PINNA_EARS] = { out[0] + first, out[1] + first };
	struct pinna_compressor_stats stats;

	for (u32 ear = 0; ear < PINNA_EARS; ear++)
		memcpy(wide[ear], in[ear] + first, (end - first) * sizeof(s64));
	pinna_compressor_run(&compressor, wide, end - first);
	pinna_compressor_get_stats(&compressor, &stats);
	return stats;
}

static struct pinna_compressor_stats run_all(const struct pinna_drc *drc)
{
	start(drc, RATE);
	return run_part(0, FRAMES);
}

/* The best fit over the frames on either side of @at. */
static double gain_db(u32 ear, u32 at)
{
	double product = 0, power = 0;

	for (u32 i = at - 1; i <= at + 1; i++) {
		product += (double)in[ear][i] * out[ear][i];
		power += (double)in[ear][i] * in[ear][i];
	}
	return 2 * decibels(product / power);
}

static double last_gain_db(u32 ear)
{
	return gain_db(ear, FRAMES - 100);
}

/* The power gain of a band: Butterworth's, with the bilinear transform's warp. */
static double band_power(const struct pinna_drc *drc, u32 band, double hz)
{
	double power = 1;

	for (u32 i = 0; i <= band && i + 1 < drc->bands; i++) {
		double high =
			pow(tan(M_PI * hz / RATE) /
				    tan(M_PI * drc->band[i].top_hz[0] / RATE),
			    6);

		power *= (i < band ? high : 1) / (1 + high);
	}
	return power;
}

UNIT_TEST(logarithms_are_accurate)
{
	for (u32 value = 1; value < 1U << 31; value += value / 100 + 1)
		assert_below(fabs(ldexp(pinna_log2(value), -24) - log2(value)),
			     0.0001 / 6.02 * 2);
	for (s32 power = -(6 << 24); power < 5 << 24; power += 99991)
		assert_below(fabs(pinna_quick_exp2(power) /
					  exp2(28 + ldexp(power, -24)) -
				  1),
			     1e-6);
}

/*
 * Each band has a curve of its own, so a wrong band or a leaky one shows. Some of the tones
 * lie beside a simple fraction of the rate, where the samples drift over the crests.
 */
UNIT_TEST(tones_follow_the_curve_undistorted)
{
	static const double tones_hz[] = { 20,	 41,	97,    380,  997,
					   2203, 4999,	6001,  8001, 9601,
					   9973, 12001, 16001, 19001 };
	struct pinna_drc drc = usual();

	drc.makeup_cdb = 300;
	for (u32 i = 0; i < drc.bands; i++) {
		drc.band[i].threshold_cdb = -2000 - 300 * (s32)i;
		drc.band[i].ratio_percent = 200 << i;
	}
	for (u32 i = 0; i < ARRAY_SIZE(tones_hz); i++) {
		double most = 0, expected = 0, gain, error = 0, power = 0;
		u32 decider = 0;

		for (u32 band = 0; band < drc.bands; band++) {
			double over =
				decibels(band_power(&drc, band, tones_hz[i])) -
				drc.band[band].threshold_cdb / 100.0;

			if (over > most) {
				most = over;
				decider = band + 1;
				expected =
					3 -
					over * (1 -
						100.0 / drc.band[band]
								.ratio_percent);
			}
		}
		one_tone(tones_hz[i], 0);
		assert_int_equal(run_all(&drc).band, decider);
		assert_below(fabs(last_gain_db(0) - expected), 0.02);
		assert_below(fabs(last_gain_db(1) - last_gain_db(0)), 0.001);

		gain = pow(10, last_gain_db(0) / 20);
		for (u32 at = RATE; at < FRAMES; at++) {
			error += pow(out[0][at] - gain * in[0][at], 2);
			power += pow(out[0][at], 2);
		}
		print_message("%g Hz: %.4f dB off, THD+N %.5f%%\n", tones_hz[i],
			      last_gain_db(0) - expected,
			      100 * sqrt(error / power));
		assert_below(sqrt(error / power), 0.001);
	}
}

UNIT_TEST(the_band_furthest_over_decides)
{
	struct pinna_drc drc = usual();
	struct pinna_compressor_stats stats;

	/* The high tone is the fainter, and its ratio the gentler. */
	drc.band[3].threshold_cdb = -4400;
	drc.band[3].ratio_percent = 125;
	one_tone(50, -10);
	add_tone(17001.0 / RATE, -24, 0, FRAMES);
	stats = run_all(&drc);
	assert_int_equal(stats.band, 4);
	assert_true(stats.band_hz[0] == 8000 && stats.band_hz[1] == 0);
	assert_uint_in_range(stats.reduction_cdb[0], 398, 402);
	assert_below(fabs(last_gain_db(0) + 20 * 0.2), 0.02);
}

UNIT_TEST(unlinked_ears_go_their_own_ways)
{
	struct pinna_drc drc = usual();

	drc.flags = PINNA_DRC_UNLINKED;
	drc.band[0].top_hz[1] = 20;
	drc.band[1].ratio_percent = 200;
	one_tone(97, -4);
	run_all(&drc);
	assert_below(fabs(last_gain_db(0) + 20 * 0.75), 0.02);
	assert_below(fabs(last_gain_db(1) + (20 - 6.02) * 0.5), 0.02);
}

/* Frames from @first until the gain has gone 1 - 1/e of the way. */
static u32 time_constant(u32 first, double from_db, double to_db)
{
	u32 at = first + 2;

	while (at < FRAMES - 2 &&
	       (gain_db(0, at) - to_db) / (from_db - to_db) > exp(-1))
		at++;
	return at - first;
}

UNIT_TEST(attack_and_release_take_the_time_set)
{
	static const u32 cases[][3] = {
		{ 48000, 2000, 50000 },	   { 48000, 5000, 400000 },
		{ 48000, 100000, 100000 }, { 44100, 2000, 200000 },
		{ 192000, 5000, 100000 },  { 8000, 10000, 2000000 },
	};

	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		u32 rate = cases[i][0], up = 1001, down = RATE + 333;
		struct pinna_drc drc = { .bands = 1,
					 .band[0] = usual().band[3] };
		double attack, release;

		drc.band[0].attack_us = cases[i][1];
		drc.band[0].release_us = cases[i][2];
		one_tone(RATE / 7.3, -8 - 2 * decibels(10));
		add_tone(1 / 7.3, -8 + 2 * decibels(0.9), up, down);
		start(&drc, rate);
		run_part(0, FRAMES);
		attack = 1e6 * time_constant(up, 0, -12) / rate / cases[i][1];
		release =
			1e6 * time_constant(down, -12, 0) / rate / cases[i][2];
		print_message("attack %.3f and release %.3f of the time set\n",
			      attack, release);
		assert_below(fabs(attack - 1), 0.1);
		assert_below(fabs(release - 1), 0.1);
	}
}

UNIT_TEST(under_the_threshold_no_bit_changes)
{
	struct pinna_drc drc = usual();
	s64 peak = (s64)(FULL_SCALE * pow(10, -24.0 / 20));

	/* Filters ring far above the peak of such a wave. */
	for (u32 i = 0; i < FRAMES; i++) {
		in[0][i] = i / 300 % 2 ? peak : -peak;
		in[1][i] = (s64)(uniform() * peak);
	}
	add_tone(0.02, 0, 10000, 15000);
	assert_int_equal(run_all(&drc).band, 0);
	assert_below(gain_db(0, 14000), -12);
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		assert_memory_equal(out[ear], in[ear], 10000 * sizeof(s64));
		assert_memory_equal(out[ear] + 72000, in[ear] + 72000,
				    (FRAMES - 72000) * sizeof(s64));
	}
}

static struct pinna_drc extreme(u32 rate)
{
	struct pinna_drc drc = { .bands = 1 + random_below(PINNA_MAX_BANDS),
				 .flags = random_below(2),
				 .makeup_cdb = 2400 * random_below(2) };

	for (u32 i = 0; i < drc.bands; i++) {
		struct pinna_band *band = &drc.band[i];

		if (i + 1 < drc.bands) {
			band->top_hz[0] = 20 + i;
			band->top_hz[1] = rate / 2 + 1 + i - drc.bands;
		}
		band->threshold_cdb = random_below(2) ? -9000 : 0;
		band->ratio_percent = random_below(2) ? 100 : 10000;
		band->attack_us = random_below(2) ? 100 : 1000000;
		band->release_us = random_below(2) ? 1000 : 10000000;
	}
	return drc;
}

/* Under UBSan, which makes any overflow fatal. */
UNIT_TEST(extremes_give_the_same_however_they_are_cut)
{
	static s64 whole[PINNA_EARS][FRAMES];

	for (u32 round = 0; round < 16; round++) {
		u32 rate = round % 2 ? 192000 : 8000, half_wave = 1 << round;
		struct pinna_drc drc = extreme(rate);

		memset(in, 0, sizeof(in));
		for (u32 i = 0; i < RATE; i++) {
			in[0][i] = (i / half_wave % 2 ? 1 : -1) * (1LL << 51);
			in[1][i] = round % 4 ? in[0][i] :
					       (s64)ldexp(uniform(), 51);
		}
		start(&drc, rate);
		run_part(0, FRAMES);
		memcpy(whole, out, sizeof(whole));
		assert_memory_equal(out[0] + RATE, in[0] + RATE,
				    RATE * sizeof(s64));

		pinna_compressor_reset(&compressor);
		for (u32 at = 0, end; at < FRAMES; at = end) {
			end = min_t(u32, FRAMES, at + random_below(100));
			run_part(at, end);
		}
		assert_false(memcmp(out, whole, sizeof(whole)));
	}
}

UNIT_TEST(a_change_neither_jumps_nor_overshoots)
{
	struct pinna_drc none = { 0 }, night = usual();

	night.makeup_cdb = 1200;
	for (u32 i = 0; i < night.bands; i++) {
		night.band[i].attack_us = 100;
		night.band[i].release_us = 1000;
	}
	one_tone(97, 0);
	start(&none, RATE);
	run_part(0, 1000);
	change(&night, RATE);
	run_part(1000, RATE);
	pinna_compressor_switch(&compressor, false);
	run_part(RATE, FRAMES);
	assert_below(fabs(gain_db(0, RATE - 100) + 6), 0.02);
	for (u32 at = 2; at < FRAMES - 2; at++) {
		assert_below(gain_db(0, at), 0.1);
		assert_below(fabs(gain_db(0, at) - gain_db(0, at - 1)), 0.02);
	}
	assert_memory_equal(out[0] + 72000, in[0] + 72000,
			    (FRAMES - 72000) * sizeof(s64));
}

#define assert_refused(member, value)                                          \
	do {                                                                   \
		struct pinna_compressor_setup setup;                           \
		struct pinna_drc drc = usual();                                \
		drc.member = (value);                                          \
		assert_int_equal(pinna_compressor_prepare(&setup, &drc, RATE), \
				 -EINVAL);                                     \
	} while (0)

UNIT_TEST(limits_are_held)
{
	assert_refused(bands, 0);
	assert_refused(bands, 3);
	assert_refused(bands, PINNA_MAX_BANDS + 1);
	assert_refused(flags, 2);
	assert_refused(makeup_cdb, 2401);
	assert_refused(reserved[4], 1);
	assert_refused(band[0].top_hz[1], 19);
	assert_refused(band[1].top_hz[0], 400);
	assert_refused(band[2].top_hz[0], RATE / 2);
	assert_refused(band[3].top_hz[1], 9000);
	assert_refused(band[0].threshold_cdb, 1);
	assert_refused(band[1].threshold_cdb, -9001);
	assert_refused(band[2].ratio_percent, 99);
	assert_refused(band[3].attack_us, 99);
	assert_refused(band[3].release_us, 10000001);
	assert_refused(band[3].reserved[1], 1);
	assert_refused(band[7].ratio_percent, 100);
}
