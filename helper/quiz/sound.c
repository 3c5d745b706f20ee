// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "base/alloc.h"
#include "design/pipeline.h"
#include "design/source/scale.h"
#include "design/stages/loudness.h"
#include "quiz/sound.h"
#include "signal/samples.h"

#define BURSTS 3
#define BURST_S 0.14
#define GAP_S 0.04
#define EDGE_S 0.01

/* About -27 dBFS in the nearer ear. */
#define NOISE_RMS 0.06

/* Pink noise is white noise through such poles, each weaker by the root of their ratio. */
#define LOWEST_POLE_HZ 100
#define POLE_RATIO 4
#define POLES 4

static int keep_directions(struct matrix *responses,
			   const struct matrix *speakers)
{
	static const u8 slots[QUIZ_DIRECTIONS] = {
		PINNA_SLOT_FL, PINNA_SLOT_FR, PINNA_SLOT_FC,
		PINNA_SLOT_BL, PINNA_SLOT_BR, PINNA_SLOT_LFE
	};
	int err;

	*responses = (struct matrix){ .rate = speakers->rate,
				      .inputs = QUIZ_DIRECTIONS };
	err = matrix_alloc(responses, speakers->taps);
	for (u32 i = 0; !err && i < QUIZ_DIRECTIONS; i++)
		memcpy(matrix_path(responses, i * PINNA_EARS),
		       matrix_path(speakers,
				   slots_find(speakers->slot, speakers->inputs,
					      slots[i]) *
					   PINNA_EARS),
		       sizeof(float) * PINNA_EARS * speakers->taps);
	return err;
}

/* LFE stands straight behind, where it is unfiltered and leaves the tone of 7.1 as it is. */
int sound_design(struct matrix *responses, const struct source *source,
		 struct head_fit fit, u32 rate)
{
	const struct design_target target = { .rate = rate,
					      .layout = LAYOUT_7_1,
					      .draft = true };
	struct matrix speakers __free(matrix) = { 0 };
	struct profile profile = { .source = *source };
	struct motion *motion = NULL;
	float *made __free(free) = NULL;

	design_options_init(&profile.options);
	profile.options.layout = LAYOUT_7_1;
	profile.options.room = ROOM_NONE;
	if (source->shape.kind == SOURCE_HEAD)
		snprintf(profile.options.angles, OPTION_STRING_BYTES,
			 "LFE=180");
	return scale_source(&profile.source, &made, fit)		    ?:
		       design_matrix(&speakers, &motion, &profile, &target) ?:
		       keep_directions(responses, &speakers);
}

int sound_pick(struct matrix *response, const struct matrix *responses,
	       u32 direction)
{
	struct matrix one = { .rate = responses->rate,
			      .inputs = 1,
			      .taps = responses->taps,
			      .data = matrix_path(responses,
						  direction * PINNA_EARS) };

	return matrix_copy_start(response, &one, one.taps) ?:
		       loudness_match_speaker(response);
}

static void make_pink(float *noise, u32 frames, u32 rate)
{
	unsigned short seed[3] = { 7, 11, 13 };
	double low[POLES] = { 0 }, gain;

	for (u32 i = 0; i < frames; i++) {
		double white = erand48(seed) - 0.5, hz = LOWEST_POLE_HZ,
		       sum = 0;

		for (int pole = 0; pole < POLES; pole++) {
			low[pole] += (1 - exp(-2 * M_PI * hz / rate)) *
				     (white - low[pole]);
			sum += low[pole] / sqrt(hz);
			hz *= POLE_RATIO;
		}
		noise[i] = (float)(sum + white / sqrt(hz));
	}
	gain = NOISE_RMS / sqrt(energy_of(noise, frames) / frames);
	for (u32 i = 0; i < frames; i++)
		noise[i] = (float)(noise[i] * gain);
}

int sound_make_bursts(struct matrix *response)
{
	u32 rate = response->rate, burst = (u32)(BURST_S * rate),
	    edge = (u32)(EDGE_S * rate);
	size_t period = burst + (size_t)(GAP_S * rate);
	float *noise __free(free) = alloc_array(float, BURSTS *period);

	if (!noise)
		return -ENOMEM;
	make_pink(noise, burst, rate);
	fade_in(noise, edge);
	fade_out(noise + burst - edge, edge);
	for (size_t i = 1; i < BURSTS; i++)
		memcpy(noise + i * period, noise, burst * sizeof(*noise));
	return matrix_convolve(response, (const float *[]){ noise, noise },
			       BURSTS * period);
}
