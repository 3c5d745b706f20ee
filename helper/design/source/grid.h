/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which measured directions make up another, on any grid. */
#ifndef PINNA_DESIGN_SOURCE_GRID_H
#define PINNA_DESIGN_SOURCE_GRID_H

#include "design/source/source.h"
#include "signal/vector.h"

#define BLEND_MAX 3

/**
 * struct blend - a weighted mean of measurements
 * @count: how many; 1 for a direction that was measured
 * @index: which, the heaviest first
 * @weight: positive, and adding up to 1
 * @miss_deg: how far their mean direction is from the one wanted; large only
 *	outside the area that the grid covers
 */
struct blend {
	u32 count;
	u32 index[BLEND_MAX];
	double weight[BLEND_MAX];
	double miss_deg;
};

struct grid_point;

/**
 * struct grid - the directions of a head, ready to be searched
 * @count: of measured directions
 * @point: those, then the stand-ins that close the grid's holes
 */
struct grid {
	u32 count;
	struct grid_point *point;
};

/* Returns 0 or -ENOMEM. @count is at least 1. */
int grid_init(struct grid *grid, const struct position *position, u32 count);

/* The corners of the Delaunay triangle, or arc, around the unit vector @target. */
struct blend grid_blend(const struct grid *grid, struct vector target);

void grid_release(struct grid *grid);
DEFINE_FREE(grid, struct grid, grid_release(&_T))

#endif
