// SPDX-License-Identifier: GPL-2.0-or-later
#include "design/source/survey.h"
#include "design/stages/room.h"
#include "design/stages/tone.h"
#include "signal/biquad.h"
#include "signal/delay.h"
#include "signal/units.h"

/* Reflections are traced this far; the tail has swollen to stand for the rest. */
#define MAX_BOUNCES 2
#define EARLY_S 0.04
#define TAIL_FROM_S 0.006
#define TAIL_FULL_S 0.024

/* No speaker stands nearer to a wall. */
#define CLEARANCE_M 0.3

/* Walls take treble, and the tail's treble dies sooner. */
#define TREBLE_HZ 3500
#define TREBLE_LOSS_DB (-3)
#define TREBLE_DECAY_SHARE 0.6

/* Below this a head is small, and a diffuse field is the same at both ears. */
#define COHERENT_HZ 400

/* A room's bass only colours the sound, so leave the direct sound's alone. */
#define LOWEST_HZ 180

/**
 * struct room - a box
 * @size_m: front to back, right to left, floor to ceiling
 * @ears_m: the listener, off centre so that no two reflections coincide
 * @distance_m: of the speakers
 * @reflection: the share of the amplitude that a wall gives back
 * @decay_s: in which the tail falls by 60 dB
 * @tail_db: its energy against the direct sound's
 */
static const struct room {
	double size_m[3];
	double ears_m[3];
	double distance_m;
	double reflection;
	double decay_s;
	double tail_db;
} rooms[] = {
	[ROOM_STUDIO] = { { 6, 5, 3 }, { 2.7, 2.4, 1.2 }, 1.4, 0.45, 0.2, -12 },
	[ROOM_LIVING] = { { 5.5, 4.4, 2.5 },
			  { 2.3, 2.1, 1.1 },
			  1.8,
			  0.5,
			  0.4,
			  -8 },
	[ROOM_CINEMA] = { { 16, 12, 6 },
			  { 6.5, 5.7, 2.2 },
			  4.5,
			  0.45,
			  0.75,
			  -7 },
};

/* A speaker's mirror image, as the listener sees it; @cell counts walls on each axis. */
static struct vector image_of(const struct room *room, struct vector speaker,
			      const int *cell)
{
	double at[3] = { speaker.x, speaker.y, speaker.z };

	for (int axis = 0; axis < 3; axis++) {
		double size = room->size_m[axis], ears = room->ears_m[axis];
		double inside = fmin(fmax(ears + room->distance_m * at[axis],
					  CLEARANCE_M),
				     size - CLEARANCE_M);

		at[axis] = cell[axis] * size +
			   (cell[axis] % 2 ? size - inside : inside) - ears;
	}
	return (struct vector){ at[0], at[1], at[2] };
}

static void add_reflection(struct matrix *reverb, u32 input,
			   const struct source *source, u32 index,
			   double delay_s, double gain)
{
	for (u32 ear = 0; ear < PINNA_EARS; ear++) {
		double start = round(reverb->pad_front +
				     source_delay(source, index, ear) +
				     delay_s * reverb->rate);

		if (start >= 0 && start < reverb->taps)
			delay_add(matrix_path(reverb, input * PINNA_EARS + ear),
				  source_response(source, index, ear),
				  min_t(u32, source->shape.taps,
					reverb->taps - (u32)start),
				  start, gain);
	}
}

static void add_early(struct matrix *reverb, u32 input,
		      const struct room_scene *scene,
		      const struct vector *directions)
{
	const struct speaker *speaker = &scene->layout->speaker[input];
	struct vector towards = vector_from_angles(speaker->azimuth_deg,
						   speaker->elevation_deg);
	const struct room *room = &rooms[scene->room];
	double direct_m =
		vector_length(image_of(room, towards, (const int[3]){ 0 }));
	const int side = 2 * MAX_BOUNCES + 1;

	for (int i = 0; i < side * side * side; i++) {
		int cell[3] = { i % side - MAX_BOUNCES,
				i / side % side - MAX_BOUNCES,
				i / side / side - MAX_BOUNCES };
		int bounces = abs(cell[0]) + abs(cell[1]) + abs(cell[2]);
		struct vector image = image_of(room, towards, cell);
		double path_m = vector_length(image);
		double delay_s = (path_m - direct_m) / SOUND_M_PER_S;

		if (!bounces || bounces > MAX_BOUNCES || delay_s > EARLY_S)
			continue;
		add_reflection(reverb, input, scene->source,
			       survey_nearest(scene->source, directions,
					      vector_scale(image, 1 / path_m)),
			       delay_s,
			       pow(room->reflection, bounces) * direct_m /
				       path_m);
	}
}

/* Noise of its own for each @seed, which swells and then dies away. */
static void decaying_noise(float *noise, u32 frames, const struct room *room,
			   u32 rate, u32 seed)
{
	unsigned short state[3] = { 0x330e, 0x1234 * (seed + 1),
				    0x9e37 * (seed + 1) };
	double follow = 1 - exp(-2 * M_PI * TREBLE_HZ / rate);
	double low_fall = pow(1e-3, 1 / (room->decay_s * rate));
	double high_fall = pow(low_fall, 1 / TREBLE_DECAY_SHARE);
	double low = 0, low_level = 1, high_level = 1;

	for (u32 i = 0; i < frames; i++) {
		double swell =
			fmin(i / ((TAIL_FULL_S - TAIL_FROM_S) * rate), 1);
		double white = 2 * erand48(state) - 1;

		low += follow * (white - low);
		noise[i] = (float)(swell * (low * low_level +
					    (white - low) * high_level));
		low_level *= low_fall;
		high_level *= high_fall;
	}
}

/* The gain that gives such noise @room's energy at middle frequencies. */
static double tail_gain(const struct room *room, u32 rate)
{
	double rate_of_fall = 2 * log(1e3) / room->decay_s;
	double swell = (TAIL_FULL_S - TAIL_FROM_S) * rate_of_fall;
	/* The integral of the squared envelope; uniform noise has a power of 1/3. */
	double seconds = 2 * (1 - (1 + swell) * exp(-swell)) / (swell * swell) /
			 rate_of_fall;

	return db_to_gain(room->tail_db) / sqrt(seconds * rate / 3);
}

static void make_tail(struct matrix *reverb, u32 input, const struct room *room,
		      u32 start)
{
	struct biquad apart = biquad_make(BIQUAD_HIGH_PASS, COHERENT_HZ,
					  M_SQRT1_2, 0, reverb->rate);
	float *left = matrix_path(reverb, input * PINNA_EARS) + start;
	float *right = left + reverb->taps;
	double gain = tail_gain(room, reverb->rate) * M_SQRT1_2;
	u32 frames = reverb->taps - start;

	/* As what the ears share and what they do not. */
	decaying_noise(left, frames, room, reverb->rate,
		       2 * reverb->slot[input]);
	decaying_noise(right, frames, room, reverb->rate,
		       2 * reverb->slot[input] + 1);
	biquad_run(&apart, right, frames);
	for (u32 i = 0; i < frames; i++) {
		double shared = left[i], difference = right[i];

		left[i] = (float)(gain * (shared + difference));
		right[i] = (float)(gain * (shared - difference));
	}
}

static int make_tails(struct matrix *reverb, const struct room_scene *scene)
{
	const struct room *room = &rooms[scene->room];
	u32 start = matrix_onset(scene->direct) +
		    (u32)(TAIL_FROM_S * scene->direct->rate);
	int err;

	*reverb = *scene->direct;
	reverb->data = NULL;
	err = matrix_alloc(reverb, start + (u64)(room->decay_s * reverb->rate));
	if (err)
		return err;
	for (u32 input = 0; input < reverb->inputs; input++)
		if (matrix_is_full_range(reverb, input))
			make_tail(reverb, input, room, start);
	return tone_shape(reverb, scene->diffuse);
}

int room_make(struct matrix *reverb, const struct room_scene *scene)
{
	struct vector *directions __free(free) =
		survey_directions(scene->source);
	u32 rate = scene->direct->rate;
	const struct biquad walls[] = {
		biquad_make(BIQUAD_HIGH_SHELF, TREBLE_HZ, 0.5, TREBLE_LOSS_DB,
			    rate),
		biquad_make(BIQUAD_HIGH_PASS, LOWEST_HZ, M_SQRT1_2, 0, rate),
	};
	int err = directions ? make_tails(reverb, scene) : -ENOMEM;

	if (err)
		return err;
	for (u32 input = 0; input < reverb->inputs; input++)
		if (matrix_is_full_range(reverb, input))
			add_early(reverb, input, scene, directions);
	for (size_t i = 0; i < ARRAY_SIZE(walls); i++)
		matrix_run_biquad(reverb, &walls[i]);
	return 0;
}
