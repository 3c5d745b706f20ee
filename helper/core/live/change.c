// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "core/live/change.h"
#include "core/live/overview.h"
#include "core/load.h"
#include "core/running.h"
#include "design/profile/angles.h"
#include "io/eq/eq_file.h"

static int amend(const struct card *card, const struct design_options *options,
		 const char *name)
{
	const struct load_request request = { .name = name, .amends = true };
	int err = running_lock(card) ?:
			  load_profile(card, NULL, options, &request);

	running_unlock(card);
	return err;
}

int change_source(const struct card *card, const char *source)
{
	struct design_options none;

	design_options_init(&none);
	return load_profile(card, source, &none, &(struct load_request){ 0 });
}

int change_option(const struct card *card, const char *name, const char *value)
{
	struct design_options options;

	design_options_init(&options);
	return design_options_set(&options, option_find(design_option_table, name), value) ?:
		       amend(card, &options, NULL);
}

int change_by_file(const struct card *card, const char *path)
{
	struct eq eq __free(eq) = { 0 };
	char *why __free(free) = NULL;
	int err = change_source(card, path), as_eq;

	if (!err || err == -ECANCELED)
		return err;
	why = alloc_printf("%s", failure_message());
	as_eq = eq_files_read(&eq, &(struct option_texts){ 1, { path } }, NULL);
	if (!as_eq)
		return change_option(card, "eq", path);
	/* What is no kind of source is judged as a correction, if it resembles one. */
	if (!why || (err == -EMEDIUMTYPE && as_eq == -EINVAL))
		return as_eq;
	if (err == -EMEDIUMTYPE)
		return failure(
			EMEDIUMTYPE,
			"%s: is of no known kind, or cut short; open a SOFA file, a filter WAV, a profile or an equaliser's settings",
			path);
	return failure(-err, "%s", why);
}

int change_speaker(const struct card *card, u8 slot, double azimuth_deg)
{
	struct overview_profile now;
	char angles[OPTION_STRING_BYTES];
	int err = overview_read_profile(&now, card);

	for (u32 i = 0; !err && i < now.layout.count; i++) {
		struct speaker moved = now.layout.speaker[i];

		if (moved.slot != slot)
			continue;
		moved.azimuth_deg = (float)azimuth_deg;
		angles_put(angles, sizeof(angles), now.options.angles, &moved);
		return change_option(card, "angles", angles);
	}
	return err   ?:
		       failure(ENOENT,
			       "%s: its profile has no speaker %s now; choose another",
			       card->device, slot_name(slot).text);
}

int change_name(const struct card *card, const char *name)
{
	struct design_options none;

	design_options_init(&none);
	return library_check_name(name) ?: amend(card, &none, name);
}
