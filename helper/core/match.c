// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/file.h"
#include "base/text.h"
#include "core/design.h"
#include "core/front_end.h"
#include "core/match.h"
#include "io/database_file.h"

#define HEAVIEST_SHOWN 3
#define FEW_PEOPLE 10
#define LINE_BYTES 4096

const char *const match_method_names[] = {
	[MATCH_REGRESSION] = "regression",
	[MATCH_BANDS] = "bands",
	NULL,
};

static const char *const sides[PINNA_EARS] = { "left", "right" };

static void warn(const struct cohort *cohort, const struct wearer *wearer,
		 const char *path)
{
	if (cohort->database->count < FEW_PEOPLE)
		notice("the database has fewer than %u people, so expect a rough match",
		       FEW_PEOPLE);
	for (u32 side = 0; side < PINNA_EARS; side++) {
		struct match_likeness likeness =
			match_compare(cohort, &wearer->ear[side]);

		if (likeness.leaks)
			notice("%s: the %s ear has %.0f dB less bass than is usual in the database; check the seal and measure again",
			       path, sides[side], likeness.bass_loss_db);
		if (likeness.unlike)
			notice("%s: the %s ear is unlike any in the database (%.1f dB from the nearest, where %.1f is usual); measure with the database's model of headphones",
			       path, sides[side], likeness.distance_db,
			       likeness.usual_db);
	}
}

static void list_donors(char *line, const struct cohort *cohort,
			const struct match_ear *plan)
{
	for (u32 band = 0; band < MATCH_BAND_COUNT; band++) {
		u32 ear = plan->donor[band];

		text_append(line, LINE_BYTES,
			    "%s %.0f-%.0f kHz from %s %s (r = %.2f)",
			    band ? "," : "", match_edge_hz[band] / 1000,
			    match_edge_hz[band + 1] / 1000,
			    cohort_owner(cohort, ear)->name,
			    sides[ear % PINNA_EARS], plan->correlation[band]);
	}
}

static void list_heaviest(char *line, const struct cohort *cohort,
			  const struct match_ear *plan)
{
	u32 count = cohort_ears(cohort);
	bool shown[COHORT_MAX_EARS] = { 0 };

	text_append(line, LINE_BYTES, " all %u ears, most of all", count);
	for (u32 rank = 0; rank < HEAVIEST_SHOWN && rank < count; rank++) {
		u32 best = count;

		for (u32 ear = 0; ear < count; ear++)
			if (!shown[ear] &&
			    (best == count ||
			     plan->weight[ear] > plan->weight[best]))
				best = ear;
		shown[best] = true;
		text_append(line, LINE_BYTES, "%s%s %s (%+.2f)",
			    rank ? ", " : " ", cohort_owner(cohort, best)->name,
			    sides[best % PINNA_EARS], plan->weight[best]);
	}
}

static void tell_plan(const struct cohort *cohort,
		      const struct match_plan *plan)
{
	const struct person *preset = &cohort->database->person[plan->preset];

	say("Method     %s", match_method_names[plan->method]);
	say("Preset     %s, for timing, levels and %u directions", preset->name,
	    preset->head.shape.count);
	for (u32 side = 0; side < PINNA_EARS; side++) {
		char line[LINE_BYTES] = "";

		if (plan->method == MATCH_BANDS)
			list_donors(line, cohort, &plan->ear[side]);
		else
			list_heaviest(line, cohort, &plan->ear[side]);
		say("%s%s", side ? "Right ear " : "Left ear  ", line);
	}
}

/* The head is derived from the entries, so their terms go with it. */
static void credit(struct origin *origin, const struct database *database,
		   const struct matching *matching)
{
	char text[sizeof(origin->licence)] = "";

	for (u32 i = 0; i < database->count; i++) {
		const char *licence = database->person[i].head.origin.licence;

		if (!strstr(text, licence))
			text_append(text, sizeof(text), "%s%s",
				    *text ? "; " : "", licence);
	}
	text_copy_clean(origin->licence, sizeof(origin->licence), text);
	snprintf(text, sizeof(text), "%s matched in %s by %s",
		 file_base_name(matching->headphones),
		 file_base_name(matching->db),
		 match_method_names[matching->method]);
	text_copy_clean(origin->title, sizeof(origin->title), text);
}

static int match(struct source *head, const struct matching *matching,
		 const struct database *database, const struct wearer *wearer)
{
	struct cohort cohort __free(cohort) = { 0 };
	int err = cohort_init(&cohort, database);
	struct match_plan plan;

	if (!err)
		err = match_choose(&plan, &cohort, wearer, matching->method);
	if (!err)
		err = match_build(head, &cohort, &plan, NULL);
	if (err)
		return failure_in(matching->db, err);
	credit(&head->origin, database, matching);
	warn(&cohort, wearer, matching->headphones);
	tell_plan(&cohort, &plan);
	return 0;
}

int matching_head(struct source *head, const struct matching *matching)
{
	struct database database __free(database) = { 0 };
	struct source headphones __free(source) = { 0 };
	int err = person_read_headphones(&headphones, matching->headphones);
	struct wearer wearer;

	if (!err)
		err = wearer_init(&wearer, &headphones);
	if (!err)
		err = database_read(&database, matching->db);
	if (err)
		return err;
	if (!database.count)
		return failure(
			ENODATA,
			"%s: has nobody in it; fill it with pinna db import",
			matching->db);
	return match(head, matching, &database, &wearer);
}

int matching_profile(struct profile *profile, const struct matching *matching,
		     const struct design_options *given)
{
	int err = matching_head(&profile->source, matching);
	struct design_options options = *given;

	if (!options.headphones && !options.raw)
		options.headphones = matching->headphones;
	design_options_init(&profile->options);
	return err ? err :
		     design_complete(profile, "the matched head", &options);
}
