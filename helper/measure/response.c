// SPDX-License-Identifier: GPL-2.0-or-later
#include <complex.h>

#include "measure/response.h"
#include "signal/samples.h"
#include "signal/units.h"

#define MAX_SNR_DB 120

/* A tail ends when no block has stood out from the noise for a while. */
#define BLOCK_S 0.01
#define QUIET_BLOCKS 10
#define OVER_NOISE 3

/* Nor does it go on below this share of the peak's power. */
#define LEAST_POWER 1e-10

#define LOW_BAND_HZ 500
#define HIGH_BAND_HZ 3000
#define BAND_STAGES 3
#define BAND_ONSET 0.4
#define BAND_SPREAD_S 0.025

static double noise_power(const struct signal *response)
{
	size_t frames = response->frames / 4;

	return energy_of(response->data + response->frames - frames, frames) /
	       (double)frames;
}

double response_snr_db(const struct signal *response)
{
	double peak = peak_of(response->data, response->frames);

	if (peak == 0)
		return 0;
	return fmin(power_to_db(peak * peak / noise_power(response)),
		    MAX_SNR_DB);
}

u32 response_end(const struct signal *response, u32 onset)
{
	double peak = peak_of(response->data, response->frames);
	u32 block = (u32)(BLOCK_S * response->rate), end = onset;
	double least = block * fmax(OVER_NOISE * noise_power(response),
				    LEAST_POWER * peak * peak);

	for (u32 at = onset;
	     at + block <= response->frames && at < end + QUIET_BLOCKS * block;
	     at += block)
		if (energy_of(response->data + at, block) > least)
			end = at + block;
	return end;
}

/*
 * Follows the envelope around @hz through complex one-pole filters, until it
 * reaches @level. Returns that frame, and leaves the highest value in @peak.
 */
static size_t follow_band(const struct signal *response, double hz,
			  double level, double *peak)
{
	double angle = 2 * M_PI * hz / response->rate;
	double complex pole = cexp(angle * (I - 0.25));
	double complex state[BAND_STAGES] = { 0 };
	size_t at;

	*peak = 0;
	for (at = 0; at < response->frames && *peak < level; at++) {
		double complex value = response->data[at];

		for (int i = 0; i < BAND_STAGES; i++) {
			value += pole * state[i];
			state[i] = value;
		}
		*peak = fmax(*peak, cabs(value));
	}
	return at;
}

static bool band_arrives(const struct signal *response, double hz, u32 onset)
{
	double peak;
	size_t at;

	follow_band(response, hz, INFINITY, &peak);
	at = follow_band(response, hz, BAND_ONSET * peak, &peak);
	return fabs((double)at - onset) < BAND_SPREAD_S * response->rate;
}

bool response_is_compact(const struct signal *response, u32 onset)
{
	return band_arrives(response, LOW_BAND_HZ, onset) &&
	       band_arrives(response, HIGH_BAND_HZ, onset);
}
