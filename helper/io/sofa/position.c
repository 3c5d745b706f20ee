// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "io/sofa/sofa.h"
#include "signal/vector.h"

#define COORDINATES 3

/* Shorter than this, a vector has no direction. */
#define LEAST_LENGTH 1e-6
#define LEAST_TURN_DEG 0.1

/* More than this, a number is netCDF's mark for data never written. */
#define MAX_COORDINATE 1e9F

/**
 * struct points - a variable of positions or directions
 * @rows: 0 if the file lacks it, 1 if it is fixed, or else one a measurement
 * @each: points in a row
 * @value: [@rows][@each][COORDINATES]
 * @spherical: azimuth, elevation and radius, and not x, y and z
 * @unit_deg: the unit of those angles
 */
struct points {
	size_t rows;
	size_t each;
	float *value;
	bool spherical;
	double unit_deg;
};

DEFINE_FREE(points, struct points, free(_T.value))

static int read_values(const struct netcdf_file *file, const char *name,
		       u32 count, struct points *points)
{
	struct netcdf_array array;
	size_t values;
	int err = netcdf_find(file, name, "MEC", &array);

	if (err)
		return err;
	points->rows = array.length[0];
	points->each = max_t(size_t, points->each, 1);
	if ((points->rows != 1 && points->rows != count) ||
	    array.length[1] != points->each || array.length[2] != COORDINATES)
		return failure(EBADMSG, "%s does not fit Data.IR; correct it",
			       name);
	values = points->rows * points->each * COORDINATES;
	points->value = alloc_array(float, values);
	err = points->value ? netcdf_read(file, &array, points->value) :
			      -ENOMEM;
	for (size_t i = 0; !err && i < values; i++)
		if (isnan(points->value[i]) ||
		    fabsf(points->value[i]) > MAX_COORDINATE)
			return failure(
				EDOM,
				"%s has values that are missing or not finite; correct it",
				name);
	return err;
}

/* Some writers store radians and say degrees. No real grid is this narrow. */
static bool looks_like_radians(const struct points *points)
{
	bool fractional = false;
	float widest = 0;

	for (size_t i = 0; i < points->rows; i++) {
		const float *row = points->value + i * COORDINATES;

		if (fabsf(row[1]) > M_PI_2 + 0.01)
			return false;
		widest = fmaxf(widest, fabsf(row[0]));
		fractional |= 2 * row[0] != roundf(2 * row[0]);
	}
	return points->rows > 1 && fractional && widest <= 2 * M_PI + 0.01;
}

static void read_units(const struct netcdf_file *file, const char *name,
		       struct points *points)
{
	char type[32], units[64];

	netcdf_text(file, name, "Type", type, sizeof(type));
	netcdf_text(file, name, "Units", units, sizeof(units));
	points->spherical = *type ? !strcasecmp(type, "spherical") :
				    !strncasecmp(units, "deg", 3);
	points->unit_deg =
		strncasecmp(units, "rad", 3) ? 1 : 1 / RADIANS_PER_DEGREE;
}

static int read_points(const struct netcdf_file *file, const char *name,
		       u32 count, struct points *points)
{
	if (!netcdf_has(file, name))
		return 0;
	read_units(file, name, points);
	return read_values(file, name, count, points);
}

/* A radius of 0 is taken as @no_radius: writers that know only angles leave it so. */
static struct vector point_at(const struct points *points, u32 index,
			      double no_radius)
{
	const float *row;

	if (!points->rows)
		return (struct vector){ 0 };
	row = points->value +
	      index % (points->rows * points->each) * COORDINATES;
	if (!points->spherical)
		return (struct vector){ row[0], row[1], row[2] };
	return vector_scale(vector_from_angles(row[0] * points->unit_deg,
					       row[1] * points->unit_deg),
			    row[2] > 0 ? row[2] : no_radius);
}

static struct vector unit_or(struct vector v, struct vector fallback)
{
	double length = vector_length(v);

	return length > LEAST_LENGTH ? vector_scale(v, 1 / length) : fallback;
}

/* The axes of a listener or a source, in the room's coordinates. */
struct frame {
	struct vector front, left, up;
};

static struct frame frame_of(struct vector view, struct vector up)
{
	static const struct vector x = { 1, 0, 0 }, y = { 0, 1, 0 },
				   z = { 0, 0, 1 };
	struct vector front = unit_or(view, x);
	struct vector level = unit_or(vector_cross(z, front), y);
	struct vector left = unit_or(vector_cross(up, front), level);

	return (struct frame){ front, left, vector_cross(front, left) };
}

static struct vector into_room(struct vector local, struct frame frame)
{
	struct vector sum = vector_scale(frame.front, local.x);

	sum = vector_add_scaled(sum, frame.left, local.y);
	return vector_add_scaled(sum, frame.up, local.z);
}

static struct position as_seen(struct vector offset, struct frame frame)
{
	struct vector seen = { vector_dot(offset, frame.front),
			       vector_dot(offset, frame.left),
			       vector_dot(offset, frame.up) };

	return (struct position){ (float)vector_azimuth_deg(seen),
				  (float)vector_elevation_deg(seen),
				  (float)vector_length(seen) };
}

static int read_sources(const struct netcdf_file *file, u32 count,
			struct points *points)
{
	int err = read_values(file, "SourcePosition", count, points);

	if (err)
		return err;
	read_units(file, "SourcePosition", points);
	if (points->spherical && points->unit_deg == 1 &&
	    looks_like_radians(points)) {
		notice("SourcePosition says degrees but holds radians, and is read as radians");
		points->unit_deg = 1 / RADIANS_PER_DEGREE;
	}
	return 0;
}

/* Emitters count from their source. A lone one is usually at it, and often misshapen. */
static int read_emitters(const struct netcdf_file *file,
			 const struct sofa_set *set, struct points *emitter,
			 struct points *view)
{
	char type[32];
	int err;

	netcdf_text(file, "EmitterPosition", "Type", type, sizeof(type));
	if (strcasestr(type, "harmonics"))
		return failure(
			ENOTSUP,
			"holds spherical harmonics; use a file with directions");
	emitter->each = set->emitters;
	read_units(file, "EmitterPosition", emitter);
	err = read_values(file, "EmitterPosition", set->measurements, emitter);
	if (!err)
		err = read_points(file, "SourceView", set->measurements, view);
	if (!err || set->emitters > 1)
		return err;
	emitter->rows = 0;
	view->rows = 0;
	return 0;
}

static void find_forward(struct sofa_set *set, const struct points *view)
{
	struct vector none = { 0 };
	struct vector first = unit_or(point_at(view, 0, 1), none);
	double best = first.x;

	for (u32 i = 1; i < view->rows; i++) {
		struct vector front = unit_or(point_at(view, i, 1), none);

		set->turns |= vector_angle_deg(front, first) > LEAST_TURN_DEG;
		if (front.x > best) {
			best = front.x;
			set->forward = i;
		}
	}
}

int sofa_read_positions(const struct netcdf_file *file,
			struct position *position, struct sofa_set *set)
{
	struct points source __free(points) = { 0 };
	struct points source_view __free(points) = { 0 };
	struct points emitter __free(points) = { 0 };
	struct points listener __free(points) = { 0 };
	struct points view __free(points) = { 0 };
	struct points up __free(points) = { 0 };
	u32 count = set->measurements;
	int err = read_sources(file, count, &source);

	if (!err)
		err = read_emitters(file, set, &emitter, &source_view);
	if (!err)
		err = read_points(file, "ListenerPosition", count, &listener);
	if (!err)
		err = read_points(file, "ListenerView", count, &view);
	if (!err)
		err = read_points(file, "ListenerUp", count, &up);
	if (err)
		return err;
	/* ListenerUp has no attributes of its own; files do not always match it to the view's. */
	up.spherical = view.spherical && up.rows && up.value[1] != 0;
	up.unit_deg = view.unit_deg;
	find_forward(set, &view);

	for (u32 row = 0; row < count * set->emitters; row++) {
		u32 i = row / set->emitters;
		struct vector local =
			point_at(&emitter, row, set->emitters > 1);
		struct vector offset =
			into_room(local, frame_of(point_at(&source_view, i, 1),
						  (struct vector){ 0 }));

		offset = vector_add_scaled(
			offset, point_at(&source, i, vector_length(local) == 0),
			1);
		offset = vector_add_scaled(offset, point_at(&listener, i, 0),
					   -1);
		if (vector_length(offset) < LEAST_LENGTH)
			return failure(
				EDOM,
				"measurement %u has its source inside the head; correct SourcePosition",
				i + 1);
		position[row] = as_seen(offset, frame_of(point_at(&view, i, 1),
							 point_at(&up, i, 1)));
	}
	return 0;
}
