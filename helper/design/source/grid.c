// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Of all ways to write a direction as a non-negative sum of the grid's unit
 * vectors, the one with the least total weight uses the face of their convex
 * hull that the direction passes through: its Delaunay triangle. That is a
 * linear programme in three equations, which the simplex method solves in a few
 * passes over the grid, with no triangulation to build.
 *
 * Six stand-ins on the axes give the method its start. They cost more than a
 * measurement, so they stay only where the grid has a hole, as above a ring or
 * behind a half circle; dropping them then leaves the nearest edge.
 */
#include "base/alloc.h"
#include "design/source/grid.h"

#define STAND_INS 6

/* A stand-in fills a hole whose radius has a cosine under 1 / its cost. */
#define POLE_COST 1.25
#define HORIZON_COST 3.0

/* Of two distances in one direction, this prefers the greater. */
#define NEARNESS_COST 1e-8

#define SAME_DIRECTION_DEG 0.01
#define LEAST_WEIGHT 1e-5
#define EPSILON 1e-11

/* Every step leaves a valid answer, so this only guards against cycling. */
#define MAX_STEPS 200

struct grid_point {
	struct vector direction;
	double cost;
};

/* Three points, and the rows of the inverse of the matrix of their directions. */
struct basis {
	u32 index[BLEND_MAX];
	struct vector inverse[BLEND_MAX];
};

int grid_init(struct grid *grid, const struct position *position, u32 count)
{
	static const struct grid_point stand_in[STAND_INS] = {
		{ { 1, 0, 0 }, HORIZON_COST }, { { -1, 0, 0 }, HORIZON_COST },
		{ { 0, 1, 0 }, HORIZON_COST }, { { 0, -1, 0 }, HORIZON_COST },
		{ { 0, 0, 1 }, POLE_COST },    { { 0, 0, -1 }, POLE_COST },
	};

	grid->count = count;
	grid->point = alloc_array(struct grid_point, count + STAND_INS);
	if (!grid->point)
		return -ENOMEM;
	for (u32 i = 0; i < count; i++) {
		grid->point[i].direction = vector_from_angles(
			position[i].azimuth_deg, position[i].elevation_deg);
		grid->point[i].cost =
			1 + NEARNESS_COST / (1 + position[i].distance_m);
	}
	memcpy(grid->point + count, stand_in, sizeof(stand_in));
	return 0;
}

/* The point, among the first @count, that lies furthest beyond a plane. */
static u32 furthest(const struct grid *grid, u32 count, struct vector normal,
		    double *excess)
{
	u32 best = 0;

	*excess = -INFINITY;
	for (u32 i = 0; i < count; i++) {
		double value = vector_dot(normal, grid->point[i].direction) -
			       grid->point[i].cost;

		if (value > *excess) {
			*excess = value;
			best = i;
		}
	}
	return best;
}

static void invert(struct basis *basis, const struct grid *grid)
{
	struct vector corner[BLEND_MAX];

	for (int i = 0; i < BLEND_MAX; i++)
		corner[i] = grid->point[basis->index[i]].direction;
	for (int i = 0; i < BLEND_MAX; i++) {
		struct vector row = vector_cross(corner[(i + 1) % BLEND_MAX],
						 corner[(i + 2) % BLEND_MAX]);

		basis->inverse[i] =
			vector_scale(row, 1 / vector_dot(row, corner[i]));
	}
}

/* The corner whose weight reaches zero first as @entering gains, or -1. */
static int find_leaving(const struct basis *basis, struct vector target,
			struct vector entering)
{
	double least = INFINITY;
	int leaving = -1;

	for (int i = 0; i < BLEND_MAX; i++) {
		double slope = vector_dot(basis->inverse[i], entering);
		double weight = fmax(0, vector_dot(basis->inverse[i], target));

		if (slope > LEAST_WEIGHT && weight / slope < least) {
			least = weight / slope;
			leaving = i;
		}
	}
	return leaving;
}

/* One step of the simplex method; false when there is none to take. */
static bool improve(struct basis *basis, const struct grid *grid,
		    struct vector target)
{
	struct vector normal = { 0 };
	double excess;
	u32 entering;
	int leaving;

	for (int i = 0; i < BLEND_MAX; i++)
		normal = vector_add_scaled(normal, basis->inverse[i],
					   grid->point[basis->index[i]].cost);
	entering = furthest(grid, grid->count + STAND_INS, normal, &excess);
	if (excess < EPSILON)
		return false;
	leaving = find_leaving(basis, target, grid->point[entering].direction);
	if (leaving < 0)
		return false;
	basis->index[leaving] = entering;
	invert(basis, grid);
	return true;
}

static void insert_by_weight(struct blend *blend, u32 index, double weight)
{
	u32 at = blend->count++;

	for (; at && blend->weight[at - 1] < weight; at--) {
		blend->index[at] = blend->index[at - 1];
		blend->weight[at] = blend->weight[at - 1];
	}
	blend->index[at] = index;
	blend->weight[at] = weight;
}

static void add_corners(struct blend *blend, const struct grid *grid,
			struct vector target)
{
	struct basis basis = {
		.index = { grid->count + (target.x < 0),
			   grid->count + 2 + (target.y < 0),
			   grid->count + 4 + (target.z < 0) },
	};
	int steps = 0;

	invert(&basis, grid);
	while (steps < MAX_STEPS && improve(&basis, grid, target))
		steps++;
	for (int i = 0; i < BLEND_MAX; i++) {
		double weight = vector_dot(basis.inverse[i], target);

		if (basis.index[i] < grid->count && weight > LEAST_WEIGHT)
			insert_by_weight(blend, basis.index[i], weight);
	}
}

struct blend grid_blend(const struct grid *grid, struct vector target)
{
	struct blend blend = { 0 };
	struct vector mean = { 0 };
	double total = 0;
	double excess;
	u32 nearest = furthest(grid, grid->count, target, &excess);

	if (vector_angle_deg(grid->point[nearest].direction, target) >
	    SAME_DIRECTION_DEG)
		add_corners(&blend, grid, target);
	if (!blend.count)
		insert_by_weight(&blend, nearest, 1);
	for (u32 i = 0; i < blend.count; i++)
		total += blend.weight[i];
	for (u32 i = 0; i < blend.count; i++) {
		blend.weight[i] /= total;
		mean = vector_add_scaled(mean,
					 grid->point[blend.index[i]].direction,
					 blend.weight[i]);
	}
	blend.miss_deg = vector_angle_deg(mean, target);
	return blend;
}

void grid_release(struct grid *grid)
{
	free(grid->point);
	*grid = (struct grid){ 0 };
}
