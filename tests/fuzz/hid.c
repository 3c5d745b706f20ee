// SPDX-License-Identifier: GPL-2.0-or-later
/* A HID descriptor. Whatever fields it is found to have lie within their reports. */
#include <math.h>

#include "fuzz.h"
#include "track/hid_descriptor.h"

static void check(const struct hid_field *field, const u8 *data, size_t size)
{
	u8 *report = malloc(field->report_bytes);

	require(field->report_bytes < HID_MAX_BYTES);
	for (u32 i = 0; i < field->report_bytes; i++)
		report[i] = data[i % size];
	require(isfinite(hid_field_read(field, report, 0) +
			 hid_field_read(field, report, field->count - 1)));
	hid_field_write(field, report, field->on);
	free(report);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct hid_layout layout;

	if (!hid_descriptor_parse(&layout, data, size))
		return 0;
	require(layout.field[HID_ROTATION].count >= 3);
	for (int role = 0; role < HID_ROLES; role++)
		if (layout.field[role].count)
			check(&layout.field[role], data, size);
	return 0;
}
