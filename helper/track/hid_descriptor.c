// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "track/hid_descriptor.h"

#define SENSOR(usage) (0x20U << 16 | (usage))
#define HEAD_TRACKER SENSOR(0xe1)
#define KEYBOARD_PAGE 0x07

#define MAX_USAGES 32
#define MAX_PUSHES 8
#define REPORT_IDS 256
#define IS_VARIABLE (1U << 1)

/* An item's first byte, without the two bits of its size. */
enum item {
	INPUT = 0x80,
	FEATURE = 0xb0,
	COLLECTION = 0xa0,
	END_COLLECTION = 0xc0,
	USAGE_PAGE = 0x04,
	LOGICAL_MINIMUM = 0x14,
	LOGICAL_MAXIMUM = 0x24,
	PHYSICAL_MINIMUM = 0x34,
	PHYSICAL_MAXIMUM = 0x44,
	UNIT_EXPONENT = 0x54,
	REPORT_SIZE = 0x74,
	REPORT_ID = 0x84,
	REPORT_COUNT = 0x94,
	PUSH = 0xa4,
	POP = 0xb4,
	USAGE = 0x08,
	USAGE_MINIMUM = 0x18,
	USAGE_MAXIMUM = 0x28,
	LONG_ITEM = 0xfc,
};

/* A switch is an array of selectors, and is known by the one that turns it on. */
static const struct {
	u32 usage;
	bool is_switch;
	u32 least_count;
} roles[HID_ROLES] = {
	[HID_DESCRIPTION] = { SENSOR(0x0308), false, 1 },
	[HID_REPORTING] = { SENSOR(0x0841), true, 1 },
	[HID_POWER] = { SENSOR(0x0851), true, 1 },
	[HID_TRANSPORT] = { SENSOR(0xf800), true, 1 },
	[HID_INTERVAL] = { SENSOR(0x030e), false, 1 },
	[HID_ROTATION] = { SENSOR(0x0544), false, 3 },
	[HID_SPEED] = { SENSOR(0x0545), false, 3 },
	[HID_RESETS] = { SENSOR(0x0546), false, 1 },
};

/* A maximum is unsigned unless its minimum is negative, so it is kept both ways. */
struct range {
	s32 least;
	s32 most;
	u32 most_unsigned;
};

struct globals {
	u32 page;
	struct range logical, physical;
	int exponent;
	u32 bits, count;
	u8 report;
};

/**
 * struct parser - a descriptor being read
 * @layout: what has been found
 * @now: the global items in force
 * @pushed: and those that have been put aside
 * @pushes: how many
 * @usage: those for the next main item
 * @usages: how many
 * @depth: of collections
 * @tracker_depth: that of the head tracker's, or 0 outside it
 * @used_bits: of each input report, and of each feature report
 */
struct parser {
	struct hid_layout *layout;
	struct globals now, pushed[MAX_PUSHES];
	u32 pushes;
	u32 usage[MAX_USAGES];
	u32 usages;
	u32 depth;
	u32 tracker_depth;
	u32 used_bits[2][REPORT_IDS];
};

static s64 most_of(const struct range *range)
{
	return range->least < 0 ? (s64)range->most : (s64)range->most_unsigned;
}

/* Without a physical range the numbers stand for themselves. */
static struct hid_field field_of(const struct globals *now, u32 first_bit,
				 u32 count)
{
	const struct range *physical =
		now->physical.least || now->physical.most ? &now->physical :
							    &now->logical;
	struct hid_field field = { count,
				   now->bits,
				   first_bit,
				   now->report,
				   .least = now->logical.least,
				   .most = most_of(&now->logical) };
	double unit = pow(10, now->exponent);

	field.offset = unit * physical->least;
	field.step =
		field.most > field.least ?
			unit * (double)(most_of(physical) - physical->least) /
				(double)(field.most - field.least) :
			0;
	return field;
}

/* Each value takes the next usage, and the last usage serves all that remain. */
static void find_role(struct parser *parser, enum hid_role role, u32 first_bit,
		      bool is_variable)
{
	struct hid_field *field = &parser->layout->field[role];
	u32 at = 0, end, count = parser->now.count;

	while (at < parser->usages && parser->usage[at] != roles[role].usage)
		at++;
	if (field->count || at == parser->usages ||
	    (roles[role].is_switch && is_variable))
		return;
	if (roles[role].is_switch) {
		*field = field_of(&parser->now, first_bit, 1);
		field->on = field->least + at;
		field->off = field->least + !at;
		return;
	}
	for (end = at;
	     end < parser->usages && parser->usage[end] == roles[role].usage;)
		end++;
	end = end == parser->usages ? count : min_t(u32, end, count);
	if (end >= at + roles[role].least_count)
		*field = field_of(&parser->now,
				  first_bit + at * parser->now.bits, end - at);
}

static bool take_report_item(struct parser *parser, bool is_feature, u32 flags)
{
	const struct globals *now = &parser->now;
	u32 *used = &parser->used_bits[is_feature][now->report];
	u64 end = *used + (u64)now->bits * now->count;
	bool fits = parser->tracker_depth && now->count && now->bits &&
		    now->bits <= 32;

	if (end >= (u64)8 * (HID_MAX_BYTES - 1))
		return false;
	parser->layout->has_keys |=
		!is_feature &&
		(now->page == KEYBOARD_PAGE ||
		 (parser->usages && parser->usage[0] >> 16 == KEYBOARD_PAGE));
	for (enum hid_role role = 0; fits && role < HID_ROLES; role++)
		if (is_feature == (role < HID_ROTATION))
			find_role(parser, role, *used, flags & IS_VARIABLE);
	*used = (u32)end;
	return true;
}

static bool is_whole(const struct hid_layout *layout)
{
	return layout->field[HID_DESCRIPTION].bits == 8 &&
	       layout->field[HID_ROTATION].count;
}

/* A device may have a collection for each version of the protocol. The first whole one counts. */
static bool take_main(struct parser *parser, enum item item, u32 value)
{
	bool good = true;

	if (item == INPUT || item == FEATURE)
		good = take_report_item(parser, item == FEATURE, value);
	if (item == COLLECTION) {
		parser->depth++;
		if (!parser->tracker_depth && parser->usages &&
		    parser->usage[0] == HEAD_TRACKER &&
		    !is_whole(parser->layout)) {
			memset(parser->layout->field, 0,
			       sizeof(parser->layout->field));
			parser->tracker_depth = parser->depth;
		}
	}
	if (item == END_COLLECTION) {
		good = parser->depth;
		if (parser->depth-- == parser->tracker_depth)
			parser->tracker_depth = 0;
	}
	parser->usages = 0;
	return good;
}

static void take_usage(struct parser *parser, enum item item, u32 value,
		       u32 bytes)
{
	u32 usage = bytes == 4 ? value : parser->now.page << 16 | value;
	u32 next = item == USAGE_MAXIMUM && parser->usages ?
			   parser->usage[parser->usages - 1] + 1 :
			   usage;

	for (; next <= usage && parser->usages < MAX_USAGES; next++) {
		parser->usage[parser->usages++] = next;
		if (next == usage)
			break;
	}
}

static bool take_global(struct parser *parser, enum item item, u32 value,
			s32 number)
{
	struct globals *now = &parser->now;
	struct range *range = item == LOGICAL_MINIMUM ||
					      item == LOGICAL_MAXIMUM ?
				      &now->logical :
				      &now->physical;

	switch (item) {
	case USAGE_PAGE:
		now->page = value & 0xffff;
		return true;
	case LOGICAL_MINIMUM:
	case PHYSICAL_MINIMUM:
		range->least = number;
		return true;
	case LOGICAL_MAXIMUM:
	case PHYSICAL_MAXIMUM:
		*range = (struct range){ range->least, number, value };
		return true;
	case UNIT_EXPONENT:
		/* A signed nibble, which some write as a whole byte. */
		now->exponent = (int)(value & 7) - (int)(value & 8);
		return true;
	case REPORT_SIZE:
		now->bits = value;
		return true;
	case REPORT_COUNT:
		now->count = value;
		return true;
	case REPORT_ID:
		now->report = (u8)value;
		return value && value < REPORT_IDS;
	case PUSH:
		if (parser->pushes == MAX_PUSHES)
			return false;
		parser->pushed[parser->pushes++] = *now;
		return true;
	case POP:
		if (!parser->pushes)
			return false;
		*now = parser->pushed[--parser->pushes];
		return true;
	default:
		return true;
	}
}

static s64 sign_extend(u32 value, u32 bits)
{
	return bits && value >> (bits - 1) ? (s64)value - ((s64)1 << bits) :
					     value;
}

static bool take_item(struct parser *parser, enum item item, const u8 *data,
		      u32 bytes)
{
	u32 value = 0;

	for (u32 i = 0; i < bytes; i++)
		value |= (u32)data[i] << 8 * i;
	if (item == USAGE || item == USAGE_MINIMUM || item == USAGE_MAXIMUM) {
		take_usage(parser, item, value, bytes);
		return true;
	}
	/* Two bits of the first byte are zero in a main item. */
	if (!(item & 0x0c))
		return take_main(parser, item, value);
	return take_global(parser, item, value,
			   (s32)sign_extend(value, 8 * bytes));
}

bool hid_descriptor_parse(struct hid_layout *layout, const u8 *data,
			  size_t size)
{
	struct parser parser = { .layout = layout };

	*layout = (struct hid_layout){ 0 };
	for (size_t at = 0, bytes; at < size; at += 1 + bytes) {
		enum item item = data[at] & 0xfc;

		bytes = (data[at] & 3) == 3 ? 4 : data[at] & 3;
		if (item == LONG_ITEM && at + 1 < size)
			bytes = 2 + (size_t)data[at + 1];
		if (bytes >= size - at ||
		    (item != LONG_ITEM &&
		     !take_item(&parser, item, data + at + 1, bytes)))
			return false;
	}
	for (enum hid_role role = 0; role < HID_ROLES; role++) {
		struct hid_field *field = &layout->field[role];

		field->report_bytes =
			(parser.used_bits[role < HID_ROTATION][field->report] +
			 7) /
			8;
	}
	return is_whole(layout);
}

double hid_field_read(const struct hid_field *field, const u8 *report,
		      u32 index)
{
	u32 value = 0;

	for (u32 i = 0, bit = field->first_bit + index * field->bits;
	     i < field->bits; i++, bit++)
		value |= (u32)(report[bit / 8] >> bit % 8 & 1) << i;
	return field->offset +
	       field->step * (double)((field->least < 0 ?
					       sign_extend(value, field->bits) :
					       value) -
				      field->least);
}

void hid_field_write(const struct hid_field *field, u8 *report, s64 number)
{
	for (u32 i = 0, bit = field->first_bit; i < field->bits; i++, bit++)
		report[bit / 8] = (u8)((report[bit / 8] & ~(1U << bit % 8)) |
				       ((u64)number >> i & 1) << bit % 8);
}
