// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <glob.h>
#include <linux/hidraw.h>
#include <stdio.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "track/hid_tracker.h"

#define MARK "#AndroidHeadTracker#"

/* What is asked for. A device takes the nearest that it can do. */
#define INTERVAL_S 0.02

#define MAX_BURST 64

static bool read_layout(struct hid_layout *layout, const char *path)
{
	int fd __free(close) = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	u8 data[HID_MAX_BYTES];
	ssize_t size = fd < 0 ? -1 : read(fd, data, sizeof(data));

	return size > 0 && hid_descriptor_parse(layout, data, size);
}

/* Whoever can read a keyboard's reports sees all that is typed. */
bool hid_tracker_is_described(const char *path)
{
	struct hid_layout layout;

	return read_layout(&layout, path) && !layout.has_keys;
}

/* A feature report always has its id in front here, even if that is 0. */
static int get_feature(int fd, const struct hid_field *field,
		       u8 report[HID_MAX_BYTES])
{
	memset(report, 0, HID_MAX_BYTES);
	report[0] = field->report;
	return ioctl(fd, HIDIOCGFEATURE(field->report_bytes + 1), report);
}

static bool has_mark(int fd, const struct hid_field *field)
{
	u8 report[HID_MAX_BYTES];
	int size = get_feature(fd, field, report);

	return size > 0 && memmem(report, size, MARK, strlen(MARK));
}

static s64 setting_of(const struct hid_layout *layout, enum hid_role role,
		      bool on)
{
	const struct hid_field *field = &layout->field[role];

	if (role != HID_INTERVAL)
		return on || role == HID_TRANSPORT ? field->on : field->off;
	if (field->step <= 0)
		return field->least;
	return (s64)clamp_t(
		double,
		(double)field->least +
			round((INTERVAL_S - field->offset) / field->step),
		field->least, field->most);
}

/* Each report is written once, with all its settings. One that cannot be read starts from zeros. */
static bool switch_to(int fd, const struct hid_layout *layout, bool on)
{
	bool done[HID_ROLES] = { false };

	for (enum hid_role role = HID_REPORTING; role <= HID_INTERVAL; role++) {
		const struct hid_field *first = &layout->field[role];
		u8 report[HID_MAX_BYTES];

		if (!first->count || done[role])
			continue;
		get_feature(fd, first, report);
		report[0] = first->report;
		for (enum hid_role other = role; other <= HID_INTERVAL;
		     other++) {
			const struct hid_field *field = &layout->field[other];

			if (!field->count || field->report != first->report)
				continue;
			hid_field_write(field, report + 1,
					setting_of(layout, other, on));
			done[other] = true;
		}
		if (ioctl(fd, HIDIOCSFEATURE(first->report_bytes + 1), report) <
		    0)
			return false;
	}
	return true;
}

/* Only a device whose descriptor fits is opened. udev may be yet to grant it. */
static bool try_device(struct hid_tracker *tracker, const char *path)
{
	char descriptor[128], name[128] = "";
	int fd __free(close) = -1;

	snprintf(descriptor, sizeof(descriptor),
		 "/sys/class/hidraw/%s/device/report_descriptor",
		 file_base_name(path));
	if (!read_layout(&tracker->layout, descriptor))
		return false;
	fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0 && errno == EACCES && tracker->layout.has_keys)
		notice("%s: is a keyboard as well as a head tracker, so users get no access to it",
		       path);
	if (fd < 0 || !has_mark(fd, &tracker->layout.field[HID_DESCRIPTION]))
		return false;
	if (!switch_to(fd, &tracker->layout, true)) {
		notice("%s: the head tracker would not switch on; connect it again",
		       path);
		return false;
	}
	ioctl(fd, HIDIOCGRAWNAME(sizeof(name) - 1), name);
	text_copy_clean(tracker->title, sizeof(name), name);
	text_append(tracker->title, sizeof(tracker->title), " (%s)", path);
	tracker->speed = (struct vector){ 0 };
	tracker->resets = NAN;
	tracker->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
	return tracker->fd >= 0;
}

static bool is_wanted(const struct hid_tracker *tracker, const char *path)
{
	char *real __free(free) =
		tracker->wanted ? realpath(tracker->wanted, NULL) : NULL;

	return !tracker->wanted || (real && !strcmp(real, path));
}

bool hid_tracker_search(struct hid_tracker *tracker)
{
	char events[4096];
	bool found = false;
	glob_t nodes;

	while (read(tracker->news, events, sizeof(events)) > 0)
		;
	if (tracker->fd >= 0 || glob("/dev/hidraw*", 0, NULL, &nodes))
		return false;
	for (size_t i = 0; !found && i < nodes.gl_pathc; i++)
		found = is_wanted(tracker, nodes.gl_pathv[i]) &&
			try_device(tracker, nodes.gl_pathv[i]);
	globfree(&nodes);
	return found;
}

int hid_tracker_open(struct hid_tracker *tracker, const char *wanted)
{
	tracker->wanted = wanted;
	tracker->fd = -1;
	tracker->news = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	tracker->is_on = tracker->news >= 0;
	if (!tracker->is_on ||
	    inotify_add_watch(tracker->news, "/dev", IN_CREATE | IN_ATTRIB) < 0)
		return failure_errno("/dev", "watch for head trackers");
	return 0;
}

/* Returns @report without its id, if it is @field's and is whole; or NULL. */
static const u8 *body_for(const struct hid_field *field, const u8 *report,
			  size_t size)
{
	size_t id_bytes = field->report != 0;

	if (!field->count || size < id_bytes + field->report_bytes ||
	    (id_bytes && report[0] != field->report))
		return NULL;
	return report + id_bytes;
}

/* From radians, with x to the right and y forward, to degrees in our axes. */
static struct vector read_vector(const struct hid_field *field, const u8 *body)
{
	struct vector radians = { hid_field_read(field, body, 1),
				  -hid_field_read(field, body, 0),
				  hid_field_read(field, body, 2) };

	return vector_scale(radians, 1 / RADIANS_PER_DEGREE);
}

/* The sensor's reference is wherever it happened to be, so its first pose is the front. */
static enum packet_verdict take_report(struct hid_tracker *tracker,
				       struct follower *follower,
				       const u8 *report, size_t size,
				       double now_s)
{
	const struct hid_field *field = tracker->layout.field;
	const u8 *rotation = body_for(&field[HID_ROTATION], report, size);
	const u8 *speed = body_for(&field[HID_SPEED], report, size);
	const u8 *count = body_for(&field[HID_RESETS], report, size);
	struct packet packet = { .has_pose = true,
				 .drifts = true,
				 .has_speed = field[HID_SPEED].count };
	double resets = count ? hid_field_read(&field[HID_RESETS], count, 0) :
				0;

	if (speed)
		tracker->speed = read_vector(&field[HID_SPEED], speed);
	if (!rotation)
		return speed ? PACKET_GOOD : PACKET_UNKNOWN;
	packet.pose = rotation_to_pose(rotation_from_vector(
		read_vector(&field[HID_ROTATION], rotation)));
	packet.speed = tracker->speed;
	follower->wants_centre |= isnan(tracker->resets);
	(resets == tracker->resets ? follower_report : follower_report_anew)(
		follower, &packet, now_s);
	tracker->resets = resets;
	return PACKET_GOOD;
}

bool hid_tracker_receive(struct hid_tracker *tracker, struct follower *follower,
			 double now_s)
{
	for (int i = 0; i < MAX_BURST; i++) {
		u8 report[HID_MAX_BYTES];
		ssize_t size = read(tracker->fd, report, sizeof(report));

		if (size < 0 && (errno == EAGAIN || errno == EINTR))
			break;
		if (size < 0) {
			close(tracker->fd);
			tracker->fd = -1;
			follower_lose(follower, now_s);
			return false;
		}
		tracker->count[take_report(tracker, follower, report, size,
					   now_s)]++;
	}
	return true;
}

void hid_tracker_release(struct hid_tracker *tracker)
{
	if (!tracker->is_on)
		return;
	if (tracker->fd >= 0) {
		switch_to(tracker->fd, &tracker->layout, false);
		close(tracker->fd);
	}
	close(tracker->news);
	tracker->is_on = false;
}
