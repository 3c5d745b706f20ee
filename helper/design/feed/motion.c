// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Ambisonics turns exactly, by mixing the channels of each order. An array is fitted
 * at the points of a grid of poses, as they are needed, and mixed between them.
 */
#include "base/alloc.h"
#include "design/feed/ambisonics.h"
#include "design/feed/motion.h"

#define AXES 3
#define STEPS 72
#define STEP_DEG (360.0 / STEPS)
#define LEAST_WEIGHT 1e-4

#define CACHE_BYTES (64 << 20)
#define CACHE_POSES 512

/* Of a long correction only the start moves; the rest is ringing in the bass. */
#define MOVING_LENGTHS 4

/* The filter at a point of the grid, and when it was last wanted. */
struct known_pose {
	int step[AXES];
	u64 used;
	struct matrix matrix;
};

/**
 * struct feed_motion - a feed's filter that can turn
 * @motion: its interface
 * @fitter: makes the filters
 * @start: the result
 * @clock: counts the look-ups
 * @room: how many of @known may be used
 * @known: the least recently used gives way
 */
struct feed_motion {
	struct motion motion;
	struct fitter fitter;
	struct matrix start;
	u64 clock;
	u32 room;
	struct known_pose known[CACHE_POSES];
};

static int look_up(struct feed_motion *feed, const int step[AXES],
		   const struct matrix **matrix)
{
	struct known_pose *entry = feed->known;
	struct matrix made __free(matrix) = { 0 };
	int err;

	for (struct known_pose *at = entry; at < feed->known + feed->room;
	     at++) {
		if (at->used && !memcmp(at->step, step, sizeof(at->step))) {
			at->used = ++feed->clock;
			*matrix = &at->matrix;
			return 0;
		}
		if (at->used < entry->used)
			entry = at;
	}
	err = fitter_make(&feed->fitter, &made,
			  (struct pose){ step[0] * STEP_DEG, step[1] * STEP_DEG,
					 step[2] * STEP_DEG });
	if (!err)
		err = matrix_resize(&made, feed->start.taps);
	if (err)
		return err;
	matrix_replace(&entry->matrix, &made);
	memcpy(entry->step, step, sizeof(entry->step));
	entry->used = ++feed->clock;
	*matrix = &entry->matrix;
	return 0;
}

static int add_corner(struct feed_motion *feed, const int step[AXES],
		      float weight)
{
	size_t size = matrix_size(&feed->start);
	const struct matrix *corner = NULL;
	int err = look_up(feed, step, &corner);

	for (size_t i = 0; !err && i < size; i++)
		feed->start.data[i] += weight * corner->data[i];
	return err;
}

/* Of the cell's eight corners, takes the four of the tetrahedron around @pose. */
static int mix_corners(struct feed_motion *feed, struct pose pose)
{
	double part[AXES] = { pose.yaw_deg, pose.pitch_deg, pose.roll_deg };
	double left = 1;
	int step[AXES], err = 0;

	for (int axis = 0; axis < AXES; axis++) {
		double steps = fmod(part[axis], 360) / STEP_DEG + STEPS;

		step[axis] = (int)steps % STEPS;
		part[axis] = steps - floor(steps);
	}
	memset(feed->start.data, 0, matrix_size(&feed->start) * sizeof(float));
	while (!err && left > 0) {
		int axis = part[1] > part[0];

		if (part[2] > part[axis])
			axis = 2;
		if (left - part[axis] > LEAST_WEIGHT)
			err = add_corner(feed, step,
					 (float)(left - part[axis]));
		left = part[axis];
		part[axis] = 0;
		step[axis] = (step[axis] + 1) % STEPS;
	}
	return err;
}

static int feed_render(struct motion *motion, const struct matrix **start,
		       struct pose pose, const double *offset_deg)
{
	struct feed_motion *feed =
		container_of(motion, struct feed_motion, motion);

	(void)offset_deg;
	*start = &feed->start;
	if (feed->fitter.solver->array)
		return mix_corners(feed, pose);
	ambisonics_turn(&feed->start, &feed->known[0].matrix, pose);
	return 0;
}

static void feed_free(struct motion *motion)
{
	struct feed_motion *feed =
		container_of(motion, struct feed_motion, motion);

	for (u32 i = 0; i < CACHE_POSES; i++)
		matrix_release(&feed->known[i].matrix);
	matrix_release(&feed->start);
	fitter_release(&feed->fitter);
	free(feed);
}

int feed_motion_create(struct motion **motion, struct fitter *fitter,
		       const struct matrix *ahead)
{
	struct feed_motion *feed = alloc_array(struct feed_motion, 1);
	u32 taps = min_t(u32, MOVING_LENGTHS * fitter->solver->shape.taps,
			 PINNA_MAX_UPDATE_TAPS);
	struct matrix *first;

	if (!feed)
		return -ENOMEM;
	taps = min_t(u32, taps, ahead->taps);
	feed->motion = (struct motion){ taps, feed_render, feed_free };
	*motion = &feed->motion;
	feed->fitter = *fitter;
	*fitter = (struct fitter){ 0 };
	first = &feed->known[0].matrix;
	if (matrix_copy_start(first, ahead, taps) ||
	    matrix_copy_start(&feed->start, ahead, taps))
		return -ENOMEM;
	feed->known[0].used = ++feed->clock;
	feed->room = min_t(size_t, CACHE_POSES,
			   CACHE_BYTES / sizeof(float) /
				   max_t(size_t, matrix_size(first), 1));
	return 0;
}
