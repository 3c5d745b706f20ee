// SPDX-License-Identifier: GPL-2.0-or-later
/* The names of takes, and their files. */
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "design/source/speakers.h"
#include "io/audio/planes.h"
#include "io/session/session.h"
#include "signal/resample.h"

#define HEADPHONES "headphones"
#define ENDING ".wav"

struct take_name session_take_name(const struct recording_plan *plan)
{
	struct take_name name = { "" };
	const size_t size = sizeof(name.text);

	if (plan->seating)
		text_append(name.text, size, HEADPHONES);
	if (plan->seating > 1)
		text_append(name.text, size, "-%u", plan->seating);
	for (u32 i = 0; !plan->seating && i < plan->turns; i++)
		text_append(name.text, size, "%s%s", i ? "," : "",
			    plan->slot[i] == PLAN_SKIP ?
				    "X" :
				    slot_name(plan->slot[i]).text);
	text_append(name.text, size, ENDING);
	return name;
}

static bool seating_of_name(struct recording_plan *plan, const char *name)
{
	for (u32 seating = 1; seating <= SESSION_MAX_SEATINGS; seating++) {
		*plan = plan_headphones(seating);
		if (!strcasecmp(name, session_take_name(plan).text))
			return true;
	}
	return false;
}

/* A design makes LFE from the centre, so its turn is skipped too. */
static bool speakers_of_name(struct recording_plan *plan, const char *name)
{
	struct take_name stem = { "" };
	char *rest = stem.text;
	bool any = false;

	*plan = (struct recording_plan){ 0 };
	memcpy(stem.text, name, strlen(name) - strlen(ENDING));
	while (rest) {
		const char *word = strsep(&rest, ",");
		bool skip = !strcasecmp(word, "X") || !strcasecmp(word, "LFE");
		int slot = skip ? PLAN_SKIP : slot_from_name(word);

		if (plan->turns == PLAN_MAX_TURNS ||
		    (!skip && (slot < 0 || slot >= PINNA_SLOT_SPEAKERS)))
			return false;
		plan->slot[plan->turns++] = (u8)slot;
		any |= !skip;
	}
	return any;
}

bool session_plan_of_name(struct recording_plan *plan, const char *name)
{
	return strlen(name) < sizeof(struct take_name) &&
	       text_ends_with(name, ENDING) &&
	       (seating_of_name(plan, name) || speakers_of_name(plan, name));
}

static bool goes_before(const struct recording_plan *one,
			const struct recording_plan *other)
{
	if (one->seating != other->seating)
		return one->seating < other->seating;
	return memcmp(one->slot, other->slot, sizeof(one->slot)) < 0;
}

static void insert(struct session_takes *takes,
		   const struct recording_plan *plan, const char *name)
{
	u32 at = takes->count++;

	for (; at && goes_before(plan, &takes->plan[at - 1]); at--) {
		takes->plan[at] = takes->plan[at - 1];
		takes->name[at] = takes->name[at - 1];
	}
	takes->plan[at] = *plan;
	text_copy_clean(takes->name[at].text, sizeof(takes->name[at]), name);
}

int session_list(struct session_takes *takes, const char *folder)
{
	DIR *listing __free(listing) = opendir(folder);
	const struct dirent *entry;

	takes->count = 0;
	if (!listing)
		return failure_errno(folder, "open");
	while ((entry = readdir(listing))) {
		struct recording_plan plan;

		if (!session_plan_of_name(&plan, entry->d_name))
			continue;
		if (takes->count == SESSION_MAX_TAKES)
			return failure(
				E2BIG,
				"%s: has more than %d takes; move some away",
				folder, SESSION_MAX_TAKES);
		insert(takes, &plan, entry->d_name);
	}
	return 0;
}

int session_save_take(const char *folder, const struct recording_plan *plan,
		      const struct recording *recording)
{
	const struct planes audio = { recording->rate, PINNA_EARS,
				      recording->frames, recording->samples };

	return planes_write(&audio, folder, session_take_name(plan).text);
}

static int check_shape(struct analysis *analysis, const struct planes *audio,
		       u32 rate)
{
	if (audio->channels < PINNA_EARS)
		return analysis_failure(
			analysis, VERDICT_MONO,
			"is mono; record both ears, left and then right, through a stereo input");
	if (audio->channels > PINNA_EARS)
		return failure(
			EINVAL,
			"has %u channels; keep only the left ear's and the right ear's",
			audio->channels);
	if (resample_length(audio->frames, audio->rate, rate) >
	    RECORDING_MAX_FRAMES)
		return failure(
			EFBIG,
			"is longer than the limit of %u s; cut it, or use fewer repeats",
			RECORDING_MAX_FRAMES / rate);
	return 0;
}

static int read_take(struct planes *audio, struct analysis *analysis,
		     const char *path, u32 rate)
{
	int err = planes_read_shape(audio, path);

	if (err)
		return err;
	err = check_shape(analysis, audio, rate);
	return err ? failure_in(path, err) : planes_read(audio, path);
}

int session_load_take(struct analysis *analysis, const char *folder,
		      const char *name, const struct excitation *signal)
{
	char *path __free(free) = alloc_printf("%s/%s", folder, name);
	struct planes audio __free(planes) = { 0 };
	struct recording_plan plan;
	int err;

	if (!path)
		return -ENOMEM;
	if (!session_plan_of_name(&plan, name))
		return failure(
			EINVAL,
			"%s: is not named as a take; call it FL,FR.wav or the like",
			path);
	err = read_take(&audio, analysis, path, signal->spec.rate);
	if (err)
		return err;
	err = recording_analyse(analysis,
				&(struct recording){ audio.rate, audio.frames,
						     audio.samples },
				signal, &plan);
	return err ? failure_in(path, err) : 0;
}
