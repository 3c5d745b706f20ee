/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Where a HID report descriptor puts the values of Android's head tracker protocol. Devices
 * differ in their reports' ids and sizes. The parser takes any bytes.
 */
#ifndef PINNA_TRACK_HID_DESCRIPTOR_H
#define PINNA_TRACK_HID_DESCRIPTOR_H

#include "base/types.h"

/* The kernel's limit on a descriptor, and ours on a report, with its id. */
#define HID_MAX_BYTES 4096

enum hid_role {
	HID_DESCRIPTION,
	HID_REPORTING,
	HID_POWER,
	HID_TRANSPORT,
	HID_INTERVAL,
	HID_ROTATION,
	HID_SPEED,
	HID_RESETS,
	HID_ROLES,
};

/**
 * struct hid_field - values of one kind in a report
 * @count: how many; 0 if the device lacks them
 * @bits: of each, from 1 to 32
 * @first_bit: where they start, after the report's id
 * @report: that id, or 0 if the device has none
 * @report_bytes: the report's size, without the id; they lie within it
 * @least: the lowest number that one can be
 * @most: and the highest
 * @offset: what @least stands for, in the protocol's unit
 * @step: and each number more
 * @on: of a switch, the number that turns it on
 * @off: and another
 */
struct hid_field {
	u32 count;
	u32 bits;
	u32 first_bit;
	u8 report;
	u32 report_bytes;
	s64 least;
	s64 most;
	double offset;
	double step;
	s64 on;
	s64 off;
};

/**
 * struct hid_layout - a head tracker's reports
 * @field: by &enum hid_role; those from HID_ROTATION on are inputs, and the others features
 * @has_keys: the device is a keyboard too
 */
struct hid_layout {
	struct hid_field field[HID_ROLES];
	bool has_keys;
};

/* Returns whether it describes a head tracker, with at least a description and a rotation. */
bool hid_descriptor_parse(struct hid_layout *layout, const u8 *data,
			  size_t size);

/* These two take a @report of the field's size, without its id. */
double hid_field_read(const struct hid_field *field, const u8 *report,
		      u32 index);
void hid_field_write(const struct hid_field *field, u8 *report, s64 number);

#endif
