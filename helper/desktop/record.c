// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/home.h"
#include "desktop/record.h"
#include "io/state.h"
#include "io/text/json_file.h"

#define FILE_NAME "setup.json"
#define VERSION 1
#define MAX_BUFFER_MS 1000

/* Other programs write 1.0 as 1, which "F" reads and "f" does not. */
#define SHAPE(gain) \
	"{s:i, s:s, s:s, s:i, s:{s:s, s:i, s:" gain ", s:" gain ", s:b, s:b}}"

static bool copy_text(char *to, size_t size, const char *from)
{
	return (size_t)snprintf(to, size, "%s", from) < size;
}

static bool unpack(struct record *record, json_t *root)
{
	int version, buffer_ms, old_buffer_ms, muted, had_asoundrc;
	const char *system, *output, *old_output, *device = "", *held = "",
						  *always_virtual;
	int pinned, shares = false, held_muted = false;

	if (json_unpack(root, SHAPE("F"), "version", &version, "system",
			&system, "output", &output, "buffer_ms", &buffer_ms,
			"before", "output", &old_output, "buffer_ms",
			&old_buffer_ms, "output_gain",
			&record->before.output_gain, "card_gain",
			&record->before.card.gain, "card_muted", &muted,
			"had_asoundrc", &had_asoundrc))
		return false;
	/* The first release did not say; an output that was not in use had been asked for. */
	pinned = strcmp(output, old_output) != 0;
	always_virtual = output;
	if (json_unpack(root, "{s?s, s?s, s?b, s?b, s?{s:s, s:F, s:b}}",
			"always_virtual", &always_virtual, "device", &device,
			"pinned", &pinned, "shares_volume", &shares, "held",
			"output", &held, "gain", &record->held.level.gain,
			"muted", &held_muted))
		return false;
	record->pinned = pinned;
	record->shares_volume = shares;
	record->held.level.gain =
		clamp_t(double, record->held.level.gain, 0, 1);
	record->held.level.muted = held_muted;
	record->buffer_ms = buffer_ms;
	record->before.buffer_ms = old_buffer_ms;
	record->before.card.muted = muted;
	record->before.had_asoundrc = had_asoundrc;
	return version == VERSION && *system && buffer_ms > 0 &&
	       buffer_ms <= MAX_BUFFER_MS &&
	       record->before.buffer_ms <= MAX_BUFFER_MS &&
	       copy_text(record->system, sizeof(record->system), system) &&
	       copy_text(record->held.output, OUTPUT_NAME_BYTES, held) &&
	       copy_text(record->always_virtual, OUTPUT_NAME_BYTES,
			 always_virtual) &&
	       copy_text(record->device, OUTPUT_NAME_BYTES, device) &&
	       copy_text(record->output, OUTPUT_NAME_BYTES, output) &&
	       copy_text(record->before.output, OUTPUT_NAME_BYTES, old_output);
}

int record_read(struct record *record, const char *card_id)
{
	json_t *root __free(json) = NULL;
	char *path __free(free) = NULL;
	int err = state_path(&path, card_id, FILE_NAME);

	memset(record, 0, sizeof(*record));
	if (err)
		return err;
	if (access(path, R_OK))
		return errno == ENOENT ? 0 : failure_errno(path, "read");
	err = json_file_read(&root, path);
	if (err && err != -EBADMSG)
		return err;
	if (json_integer_value(json_object_get(root, "version")) > VERSION)
		return failure(EPROTONOSUPPORT,
			       "%s: a newer pinna wrote it; use that version",
			       path);
	if (!root || !unpack(record, root))
		return failure(
			EBADMSG,
			"%s: the file is damaged; remove it and run pinna setup",
			path);
	return 0;
}

int record_write(const struct record *record, const char *card_id)
{
	json_t *root __free(json) = json_pack(
		SHAPE("f"), "version", VERSION, "system", record->system,
		"output", record->output, "buffer_ms", (int)record->buffer_ms,
		"before", "output", record->before.output, "buffer_ms",
		(int)record->before.buffer_ms, "output_gain",
		record->before.output_gain, "card_gain",
		record->before.card.gain, "card_muted",
		record->before.card.muted, "had_asoundrc",
		record->before.had_asoundrc);
	char *path __free(free) = NULL;
	int err = state_path(&path, card_id, FILE_NAME);

	if (err)
		return err;
	if (json_object_update_new(
		    root, json_pack("{s:s, s:s, s:b, s:b}", "always_virtual",
				    record->always_virtual, "device",
				    record->device, "pinned", record->pinned,
				    "shares_volume", record->shares_volume)) ||
	    (*record->held.output &&
	     json_object_set_new(root, "held",
				 json_pack("{s:s, s:f, s:b}", "output",
					   record->held.output, "gain",
					   record->held.level.gain, "muted",
					   record->held.level.muted))))
		return failure_memory();
	return json_file_write(root, path);
}

void record_save(const struct record *record, const char *card_id)
{
	if (record_write(record, card_id))
		notice("%s", failure_message());
}

void record_pin(struct record *record, const char *card_id, const char *output,
		const char *device)
{
	record->pinned = true;
	copy_text(record->output, OUTPUT_NAME_BYTES, output);
	copy_text(record->device, OUTPUT_NAME_BYTES, device);
	record_save(record, card_id);
}

int record_hold(struct record *record, const char *card_id,
		struct loudness master)
{
	if (!*record->held.output) {
		memcpy(record->held.output, record->output, OUTPUT_NAME_BYTES);
		record->held.level = master;
	}
	record->shares_volume = true;
	return record_write(record, card_id);
}

bool record_is_held(const struct record *record, const char *output,
		    struct loudness *level)
{
	if (!*output || strcmp(record->held.output, output) != 0)
		return false;
	level->gain *= record->held.level.gain;
	level->muted |= record->held.level.muted;
	return true;
}

int record_remove(const char *card_id)
{
	char *path __free(free) = NULL;
	int err = state_path(&path, card_id, FILE_NAME);

	return err ? err : home_remove(path);
}

int record_preference(const struct record *record, const char *output,
		      const char *device)
{
	if (!record->pinned)
		return 0;
	if (!strcmp(record->output, output))
		return 2;
	return *device && !strcmp(record->device, device);
}
