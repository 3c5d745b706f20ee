// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Open Sound Control. liblo reads the messages. It opens bundles only inside a
 * server, which has a socket and holds them back until their time tag, so they
 * are walked here and take effect at once.
 */
#include <endian.h>
#include <lo/lo.h>
#include <strings.h>

#include "base/cleanup.h"
#include "track/packet.h"
#include "track/rotation.h"

#define BUNDLE_MARK "#bundle"
#define BUNDLE_HEAD_BYTES (sizeof(BUNDLE_MARK) + sizeof(u64))
#define MAX_BUNDLE_DEPTH 8
#define MAX_VALUES 5

/* Senders round their quaternions, but one this far from length 1 is no turn. */
#define MAX_LENGTH_RATIO 2

DEFINE_FREE(message, lo_message, if (_T) lo_message_free(_T))

/* The angles are right-handed like the quaternions, so pitch counts downwards. */
static bool read_angles(struct packet *packet, const double *value)
{
	packet->pose = (struct pose){ value[0], -value[1], value[2] };
	packet->has_pose = true;
	return true;
}

static bool read_quaternion(struct packet *packet, const double *value)
{
	struct vector v = { value[1], value[2], value[3] };
	double length = hypot(value[0], vector_length(v));

	if (length > MAX_LENGTH_RATIO || length * MAX_LENGTH_RATIO < 1)
		return false;
	packet->pose = rotation_to_pose((struct rotation){
		value[0] / length, vector_scale(v, 1 / length) });
	packet->has_pose = true;
	return true;
}

/* IEM's SceneRotator turns the scene, so its senders give the inverse of the head's rotation. */
static bool invert(struct packet *packet)
{
	packet->pose = rotation_to_pose(
		rotation_inverse(rotation_from_pose(packet->pose)));
	return true;
}

static bool read_scene_angles(struct packet *packet, const double *value)
{
	return read_angles(packet, value) && invert(packet);
}

static bool read_scene_quaternion(struct packet *packet, const double *value)
{
	return read_quaternion(packet, value) && invert(packet);
}

/* Android's sensor: x to the right, y forward and z up, and then w, which may be left out. */
static bool read_rotation_vector(struct packet *packet, const double *value)
{
	double square =
		value[0] * value[0] + value[1] * value[1] + value[2] * value[2];
	const double reordered[] = { isnan(value[3]) ?
					     sqrt(fmax(1 - square, 0)) :
					     value[3],
				     value[1], -value[0], value[2] };

	packet->drifts = true;
	return read_quaternion(packet, reordered);
}

/* opentrack turns by its yaw about y, its pitch about x and minus its leftward roll about z. */
static bool read_opentrack_quaternion(struct packet *packet,
				      const double *value)
{
	const double reordered[] = { value[0], value[3], value[1], value[2] };
	struct pose *pose = &packet->pose;

	if (!read_quaternion(packet, reordered))
		return false;
	*pose = (struct pose){ -pose->yaw_deg, -pose->pitch_deg,
			       pose->roll_deg };
	return true;
}

/* A button sends 1 when it is pressed, and 0 when it is let go. */
static bool read_recentre(struct packet *packet, const double *value)
{
	packet->recentre |= value[0] != 0;
	return true;
}

static const struct address {
	const char *path;
	u32 min_values;
	u32 max_values;
	bool (*read)(struct packet *packet, const double *value);
} addresses[] = {
	{ "/ypr", 3, 3, read_angles },
	{ "/SceneRotator/ypr", 3, 3, read_scene_angles },
	{ "/quaternion", 4, 4, read_quaternion },
	{ "/SceneRotator/quaternions", 4, 4, read_scene_quaternion },
	{ "/gamerotationvector", 3, 5, read_rotation_vector },
	{ "/bridge/quat", 4, 4, read_opentrack_quaternion },
	{ "/pinna/recentre", 0, 1, read_recentre },
	{ "/pinna/recenter", 0, 1, read_recentre },
};

/* liblo aligns its arguments to four bytes only. */
static double number_of(char type, const void *argument)
{
	lo_arg aligned;

	if (type == LO_TRUE || type == LO_FALSE)
		return type == LO_TRUE;
	memcpy(&aligned, argument,
	       type == LO_DOUBLE || type == LO_INT64 ? sizeof(u64) :
						       sizeof(u32));
	return (double)lo_hires_val(type, &aligned);
}

static enum packet_verdict read_values(struct packet *packet,
				       const struct address *address,
				       const u8 *data, size_t size)
{
	lo_message message __free(message) =
		lo_message_deserialise((void *)data, size, NULL);
	double value[MAX_VALUES] = { 1, [3] = NAN };

	if (!message)
		return PACKET_MALFORMED;
	for (int i = 0; i < lo_message_get_argc(message); i++) {
		value[i] = number_of(lo_message_get_types(message)[i],
				     lo_message_get_argv(message)[i]);
		if (!isfinite(value[i]))
			return PACKET_NOT_FINITE;
	}
	return address->read(packet, value) ? PACKET_GOOD : PACKET_MALFORMED;
}

/* Checked first, because liblo reads past the end of a blob that is cut short. */
static bool types_fit(const struct address *address, const u8 *data,
		      size_t size)
{
	size_t path_bytes = lo_strsize((const char *)data), count;
	const char *types = lo_get_path((void *)(data + path_bytes),
					(ssize_t)(size - path_bytes));

	if (!types || *types++ != ',')
		return false;
	count = strlen(types);
	return count >= address->min_values && count <= address->max_values &&
	       count == strspn(types, address->min_values ? "fdih" : "fdihTF");
}

static enum packet_verdict read_message(struct packet *packet, const u8 *data,
					size_t size)
{
	const char *path = lo_get_path((void *)data, (ssize_t)size);

	if (!path || path[0] != '/')
		return PACKET_MALFORMED;
	for (size_t i = 0; i < ARRAY_SIZE(addresses); i++) {
		if (strcasecmp(path, addresses[i].path))
			continue;
		if (!types_fit(&addresses[i], data, size))
			return PACKET_MALFORMED;
		return read_values(packet, &addresses[i], data, size);
	}
	return PACKET_UNKNOWN;
}

static enum packet_verdict read_element(struct packet *packet, const u8 *data,
					size_t size, u32 depth)
{
	enum packet_verdict verdict = PACKET_UNKNOWN;

	if (!size || size % sizeof(u32) || depth > MAX_BUNDLE_DEPTH)
		return PACKET_MALFORMED;
	if (size < BUNDLE_HEAD_BYTES ||
	    memcmp(data, BUNDLE_MARK, sizeof(BUNDLE_MARK)))
		return read_message(packet, data, size);
	for (size_t at = BUNDLE_HEAD_BYTES; at < size;) {
		enum packet_verdict part;
		u32 bytes;

		memcpy(&bytes, data + at, sizeof(bytes));
		bytes = be32toh(bytes);
		at += sizeof(bytes);
		if (bytes > size - at)
			return PACKET_MALFORMED;
		part = read_element(packet, data + at, bytes, depth + 1);
		if (part == PACKET_MALFORMED)
			return part;
		verdict = max_t(enum packet_verdict, verdict, part);
		at += bytes;
	}
	return verdict;
}

enum packet_verdict packet_parse_osc(struct packet *packet, const u8 *data,
				     size_t size)
{
	return read_element(packet, data, size, 0);
}
