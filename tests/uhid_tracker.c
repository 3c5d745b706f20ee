// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Usage: uhid_tracker REPORT, in a folder of head_trackers.py; as root, in a guest.
 *
 * Is that HID device until it is killed. Once it has been sent the feature report in the file
 * "on", it sends what the file REPORT holds, 25 times a second.
 */
#include <fcntl.h>
#include <linux/uhid.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct bytes {
	unsigned char data[UHID_DATA_MAX];
	size_t size;
};

static int uhid;

static struct bytes load(const char *path)
{
	FILE *file = fopen(path, "r");
	struct bytes bytes;

	if (!file) {
		perror(path);
		exit(1);
	}
	bytes.size = fread(bytes.data, 1, sizeof(bytes.data), file);
	fclose(file);
	return bytes;
}

static void send_event(const struct uhid_event *event)
{
	if (write(uhid, event, sizeof(*event)) < 0) {
		perror("/dev/uhid");
		exit(1);
	}
}

static void create(void)
{
	struct uhid_event event = { .type = UHID_CREATE2,
				    .u.create2 = { .name = "Test headphones",
						   .bus = BUS_BLUETOOTH,
						   .vendor = 0xf0f0,
						   .product = 1 } };
	struct bytes descriptor = load("descriptor");

	event.u.create2.rd_size = descriptor.size;
	memcpy(event.u.create2.rd_data, descriptor.data, descriptor.size);
	send_event(&event);
}

static void answer_get(const struct uhid_get_report_req *request,
		       const struct bytes *description, const struct bytes *on)
{
	struct uhid_event event = { .type = UHID_GET_REPORT_REPLY };
	struct uhid_get_report_reply_req *reply = &event.u.get_report_reply;
	bool describes = request->rnum == description->data[0];

	reply->id = request->id;
	reply->size = describes ? description->size : on->size;
	reply->data[0] = request->rnum;
	if (describes)
		memcpy(reply->data, description->data, description->size);
	send_event(&event);
}

/* Returns whether that has switched it on. */
static bool answer_set(const struct uhid_set_report_req *request,
		       const struct bytes *on)
{
	bool is_on = request->size == on->size &&
		     !memcmp(request->data, on->data, on->size);

	send_event(
		&(struct uhid_event){ .type = UHID_SET_REPORT_REPLY,
				      .u.set_report_reply.id = request->id });
	puts(is_on ? "on" : "off");
	fflush(stdout);
	return is_on;
}

static void send_report(const char *path)
{
	struct uhid_event event = { .type = UHID_INPUT2 };
	struct bytes report = load(path);

	event.u.input2.size = report.size;
	memcpy(event.u.input2.data, report.data, report.size);
	if (report.size)
		send_event(&event);
}

int main(int argc, char **argv)
{
	const struct bytes description = load("description"), on = load("on");
	bool is_on = false;

	uhid = open("/dev/uhid", O_RDWR);
	create();
	while (argc > 1) {
		struct uhid_event event = { 0 };

		if (poll(&(struct pollfd){ uhid, POLLIN, 0 }, 1, 40) > 0 &&
		    read(uhid, &event, sizeof(event)) < 0)
			break;
		if (event.type == UHID_GET_REPORT)
			answer_get(&event.u.get_report, &description, &on);
		else if (event.type == UHID_SET_REPORT)
			is_on = answer_set(&event.u.set_report, &on);
		else if (is_on)
			send_report(argv[1]);
	}
	return 1;
}
