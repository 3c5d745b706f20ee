// SPDX-License-Identifier: GPL-2.0-or-later
/* Trackers' packets, whole and damaged, and the ports that take them. */
#include "../unit.h"

#include <arpa/inet.h>
#include <lo/lo.h>
#include <poll.h>

#include "base/error.h"
#include "track/listener.h"

struct bytes {
	u8 data[512];
	size_t size;
};

static struct bytes serialise(const char *path, lo_message message)
{
	struct bytes bytes = { 0 };

	lo_message_serialise(message, path, bytes.data, &bytes.size);
	lo_message_free(message);
	return bytes;
}

#define OSC(path, ...)                                 \
	({                                             \
		lo_message message = lo_message_new(); \
		lo_message_add(message, __VA_ARGS__);  \
		serialise(path, message);              \
	})

static struct bytes bundle(struct bytes first, struct bytes second)
{
	struct bytes whole = { "#bundle\0\xff\xff\xff\xff", 16 };

	for (int i = 0; i < 2; i++) {
		const struct bytes *part = i ? &second : &first;
		u32 size = htonl(part->size);

		memcpy(whole.data + whole.size, &size, 4);
		memcpy(whole.data + whole.size + 4, part->data, part->size);
		whole.size += 4 + part->size;
	}
	return whole;
}

/* From a copy of the exact size, so that ASan sees any read past its end. */
static enum packet_verdict parse(struct packet *packet, struct bytes bytes)
{
	u8 *copy __free(free) = malloc(bytes.size);

	memcpy(copy, bytes.data, bytes.size);
	*packet = (struct packet){ 0 };
	return packet_parse_osc(packet, copy, bytes.size);
}

static void assert_verdict(struct bytes bytes, enum packet_verdict verdict)
{
	struct packet packet;

	assert_int_equal(parse(&packet, bytes), verdict);
}

static void assert_pose(struct bytes bytes, double yaw, double pitch,
			double roll)
{
	struct packet packet;

	assert_int_equal(parse(&packet, bytes), PACKET_GOOD);
	assert_true(packet.has_pose);
	assert_near(packet.pose.yaw_deg, yaw, 1e-3);
	assert_near(packet.pose.pitch_deg, pitch, 1e-3);
	assert_near(packet.pose.roll_deg, roll, 1e-3);
}

UNIT_TEST(opentrack_counts_yaw_to_the_right_and_roll_to_the_left)
{
	double value[7] = { 1, 2, 3, -30, 20, 10 };
	const u8 *data = (const u8 *)value;
	struct packet packet = { 0 };

	assert_int_equal(packet_parse_opentrack(&packet, data, 48),
			 PACKET_GOOD);
	assert_memory_equal(&packet.pose, (&(struct pose){ 30, 20, -10 }),
			    sizeof(packet.pose));
	assert_int_equal(packet_parse_opentrack(&packet, data, 47),
			 PACKET_MALFORMED);
	assert_int_equal(packet_parse_opentrack(&packet, data, 56),
			 PACKET_MALFORMED);
	value[1] = INFINITY;
	assert_int_equal(packet_parse_opentrack(&packet, data, 48),
			 PACKET_NOT_FINITE);
}

UNIT_TEST(every_address_gives_its_pose)
{
	const double c = cos(M_PI / 12), s = sin(M_PI / 12);

	assert_pose(OSC("/ypr", "fff", 30., 20., 10.), 30, -20, 10);
	assert_pose(OSC("/SceneRotator/ypr", "idh", 30, 0., (int64_t)0), -30, 0,
		    0);
	/* The inverse undoes the turns in the other order, which no change of signs does. */
	assert_pose(OSC("/SceneRotator/ypr", "fff", 30., 0., 90.), 0, 30, -90);
	assert_pose(OSC("/gamerotationvector", "ffff", 0., 0., s, c), 30, 0, 0);
	assert_pose(OSC("/gamerotationvector", "fff", s, 0., 0.), 0, 30, 0);
	assert_pose(OSC("/gamerotationvector", "fffff", 0., s, 0., c, -1.), 0,
		    0, 30);
	assert_pose(OSC("/quaternion", "ffff", c, 0., 0., s), 30, 0, 0);
	assert_pose(OSC("/quaternion", "ffff", -1.1 * c, 0., -1.1 * s, 0.), 0,
		    -30, 0);
	assert_pose(OSC("/SceneRotator/quaternions", "dddd", c, s, 0., 0.), 0,
		    0, -30);
	/* opentrack's yaw -30 and pitch 30, and then its roll 30. */
	assert_pose(OSC("/bridge/quat", "ffff", c * c, c * s, -s * c, s * s),
		    30, 30, 0);
	assert_pose(OSC("/bridge/quat", "ffff", c, 0., 0., -s), 0, 0, -30);
}

UNIT_TEST(a_released_button_does_not_recentre)
{
	struct packet packet;

	parse(&packet, serialise("/pinna/recentre", lo_message_new()));
	assert_true(packet.recentre && !packet.has_pose);
	parse(&packet, OSC("/pinna/recenter", "T"));
	assert_true(packet.recentre);
	assert_int_equal(parse(&packet, OSC("/pinna/recentre", "f", 0.)),
			 PACKET_GOOD);
	assert_false(packet.recentre);
}

UNIT_TEST(bad_messages_are_told_apart)
{
	assert_verdict(OSC("/battery", "s", "full"), PACKET_UNKNOWN);
	assert_verdict(OSC("/ypr", "ff", 1., 2.), PACKET_MALFORMED);
	assert_verdict(OSC("/ypr", "ffs", 1., 2., "3"), PACKET_MALFORMED);
	assert_verdict(OSC("/ypr", "fff", 1., NAN, 3.), PACKET_NOT_FINITE);
	assert_verdict(OSC("/quaternion", "iiii", 0, 0, 0, 0),
		       PACKET_MALFORMED);
	assert_verdict(OSC("/quaternion", "dddd", 0., 1e300, 0., 0.),
		       PACKET_MALFORMED);
}

UNIT_TEST(bundles_nest_and_the_last_pose_wins)
{
	struct bytes other = OSC("/battery", "i", 90);
	struct bytes nest = bundle(OSC("/ypr", "iii", 1, 0, 0),
				   OSC("/ypr", "iii", 2, 0, 0));

	assert_pose(bundle(nest, other), 2, 0, 0);
	assert_verdict(bundle(nest, OSC("/ypr", "i", 1)), PACKET_MALFORMED);
	for (int depth = 0; depth < 8; depth++)
		nest = bundle(nest, other);
	assert_verdict(nest, PACKET_MALFORMED);
}

UNIT_TEST(damage_never_gives_a_bad_pose)
{
	const struct bytes whole =
		bundle(OSC("/ypr", "fdi", 1., 2., 3),
		       OSC("/quaternion", "ffff", 1., 0., 0., 0.));

	for (size_t i = 0; i < whole.size * 257; i++) {
		struct bytes bytes = whole;
		struct packet packet;

		if (i % 257 == 256)
			bytes.size = i / 257;
		else
			bytes.data[i / 257] = i % 257;
		if (parse(&packet, bytes) == PACKET_GOOD)
			assert_true(
				isfinite(rotation_from_pose(packet.pose).w));
	}
}

UNIT_TEST(a_listener_counts_and_keeps_its_port)
{
	const struct bytes sent[] = { OSC("/ypr", "iii", 30, 0, 0),
				      OSC("/ypr", "fff", NAN, 0., 0.),
				      { "", 0 } };
	struct listener listener = { 0 }, second = { 0 };
	struct sockaddr_in address;
	socklen_t size = sizeof(address);
	struct follower follower;

	follower_init(&follower, &(struct follower_settings){ 0 });
	assert_int_equal(
		listener_open(&listener, &protocol_osc, "127.0.0.1", 0), 0);
	getsockname(listener.fd[0], &address, &size);
	for (size_t i = 0; i < ARRAY_SIZE(sent); i++) {
		sendto(listener.fd[0], sent[i].data, sent[i].size, 0, &address,
		       size);
		poll(&(struct pollfd){ listener.fd[0], POLLIN, 0 }, 1, 5000);
		listener_receive(&listener, listener.fd[0], &follower, 1);
	}
	assert_memory_equal(listener.count, ((u64[]){ 0, 1, 1, 1 }),
			    sizeof(listener.count));
	assert_near(rotation_to_pose(follower.reported).yaw_deg, 30, 1e-6);
	assert_int_equal(listener_open(&second, &protocol_osc, NULL,
				       ntohs(address.sin_port)),
			 -EADDRINUSE);
	assert_int_equal(second.sockets, 0);
	assert_int_equal(listener_open(&second, &protocol_osc, "no address", 0),
			 -EUSAGE);
	listener_release(&listener);
}
