// SPDX-License-Identifier: GPL-2.0-or-later
/* The parts of interpolation: blends of directions, and fractional delays. */
#include "design/source/grid.h"
#include "signal/delay.h"
#include "signal/samples.h"
#include "../unit.h"

#define TAPS 160

/* Rings from @lowest_deg to @highest_deg, 10 degrees apart, of 24 directions. */
static void make_grid(struct grid *grid, int lowest_deg, int highest_deg)
{
	struct position position[19 * 24];
	u32 count = 0;

	for (int elevation = lowest_deg; elevation <= highest_deg;
	     elevation += 10)
		for (int azimuth = 0; azimuth < 360; azimuth += 15)
			position[count++] =
				(struct position){ azimuth, elevation, 1 };
	assert_int_equal(grid_init(grid, position, count), 0);
}

/* Such a grid is all ties: corners share circles, and each pole comes 24 times. */
UNIT_TEST(a_regular_grid_covers_every_direction)
{
	struct grid grid __free(grid) = { 0 };

	make_grid(&grid, -90, 90);
	for (int elevation = -90; elevation <= 90; elevation += 5) {
		for (int azimuth = 0; azimuth < 360; azimuth += 7) {
			struct blend blend = grid_blend(
				&grid, vector_from_angles(azimuth, elevation));
			double total = 0;

			for (u32 i = 0; i < blend.count; i++) {
				int ring = (int)blend.index[i] / 24 * 10 - 90;

				assert_true(blend.weight[i] > 0 &&
					    abs(ring - elevation) <= 10);
				total += blend.weight[i];
			}
			assert_near(total, 1, 1e-12);
			assert_near(blend.miss_deg, 0, 0.01);
		}
	}
}

UNIT_TEST(a_ring_keeps_the_azimuth_at_any_height)
{
	struct grid grid __free(grid) = { 0 };

	make_grid(&grid, 0, 0);
	for (int elevation = -80; elevation <= 80; elevation += 20) {
		struct blend blend =
			grid_blend(&grid, vector_from_angles(-5, elevation));

		assert_int_equal(blend.count, 2);
		assert_int_equal(blend.index[0], 0);
		assert_int_equal(blend.index[1], 23);
		assert_near(blend.weight[0], 2.0 / 3, 0.005);
		assert_near(blend.miss_deg, abs(elevation), 0.01);
	}
}

UNIT_TEST(a_hole_gives_its_nearest_edge)
{
	struct grid grid __free(grid) = { 0 };
	struct blend blend;

	make_grid(&grid, -40, 90);
	blend = grid_blend(&grid, vector_from_angles(45, -70));
	assert_int_equal(blend.index[0], 3);
	assert_near(blend.miss_deg, 30, 0.01);
}

static void make_pulse(float *taps, double at)
{
	for (int i = 0; i < TAPS; i++)
		taps[i] = (float)(exp(-pow((i - at) / 4, 2)) *
				  cos(1.2 * (i - at)));
}

UNIT_TEST(delays_are_applied_and_found)
{
	static const double delays[] = { 0, 3, 0.25, -0.4, 7.5, -12.9 };
	float pulse[TAPS], expected[TAPS];

	make_pulse(pulse, 60);
	for (size_t i = 0; i < ARRAY_SIZE(delays); i++) {
		float sum[3 * TAPS] = { 0 };

		make_pulse(expected, 60 + delays[i]);
		delay_add(sum + TAPS, pulse, TAPS, delays[i], 0.5);
		for (int tap = 0; tap < TAPS; tap++)
			assert_near(sum[TAPS + tap], 0.5 * expected[tap], 1e-4);
		assert_near(delay_between(expected, pulse,
					  (u32[]){ onset_of(expected, TAPS),
						   onset_of(pulse, TAPS) },
					  TAPS, 48000),
			    delays[i], 0.02);
	}
}
