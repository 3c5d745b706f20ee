// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "design/source/measured_speakers.h"
#include "io/audio/audio.h"
#include "io/wav/speaker_folder.h"
#include "signal/samples.h"

#define SAME_PLACE_DEG 0.01

/* Each between spaces, in lower case. */
static const char *const aliases[PINNA_SLOT_SPEAKERS] = {
	[PINNA_SLOT_FL] = " fl l left frontleft leftfront ",
	[PINNA_SLOT_FR] = " fr r right frontright rightfront ",
	[PINNA_SLOT_FC] = " fc c center centre frontcenter frontcentre ",
	[PINNA_SLOT_LFE] = " lfe sub subwoofer ",
	[PINNA_SLOT_BL] = " bl rl lb backleft rearleft leftback leftrear ",
	[PINNA_SLOT_BR] = " br rr rb backright rearright rightback rightrear ",
	[PINNA_SLOT_SL] = " sl ls sideleft surroundleft leftside leftsurround ",
	[PINNA_SLOT_SR] =
		" sr rs sideright surroundright rightside rightsurround ",
	[PINNA_SLOT_BC] = " bc rc backcenter backcentre rearcenter rearcentre ",
	[PINNA_SLOT_TFL] = " tfl topfrontleft ",
	[PINNA_SLOT_TFR] = " tfr topfrontright ",
	[PINNA_SLOT_TBL] = " tbl trl topbackleft toprearleft ",
	[PINNA_SLOT_TBR] = " tbr trr topbackright toprearright ",
};

/**
 * struct member - the best file so far for a speaker
 * @name: in the folder; empty if there is none
 * @rival: another that is as good, or empty
 * @by_angle: whether the name gives a direction
 * @position: that direction
 * @miss_deg: how far that is from the speaker's best place
 */
struct member {
	char name[NAME_MAX + 1];
	char rival[NAME_MAX + 1];
	bool by_angle;
	struct position position;
	double miss_deg;
};

/* A name without its ending, in lower case and in pieces. */
struct words {
	char text[NAME_MAX + 1];
	const char *word[NAME_MAX];
	u32 count;
};

static void split(struct words *words, const char *name, const char *between)
{
	char *rest = words->text;

	snprintf(words->text, sizeof(words->text), "%.*s",
		 (int)(strrchr(name, '.') - name), name);
	for (char *next = rest; *next; next++)
		*next = (char)tolower((unsigned char)*next);
	words->count = 0;
	while (rest) {
		const char *word = strsep(&rest, between);

		if (*word)
			words->word[words->count++] = word;
	}
}

static int slot_of_alias(const char *first, const char *second)
{
	char key[NAME_MAX + 3] = "";

	text_append(key, sizeof(key), " %s%s ", first, second);
	for (int slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		if (strstr(aliases[slot], key))
			return slot;
	return -1;
}

/* The last speaker in the name, of two words rather than one. */
static int slot_of_name(const char *name)
{
	struct words words;
	int slot = -1;

	split(&words, name, "_ .-");
	for (u32 i = words.count; slot < 0 && i--;) {
		if (i)
			slot = slot_of_alias(words.word[i - 1], words.word[i]);
		if (slot < 0)
			slot = slot_of_alias(words.word[i], "");
	}
	return slot;
}

static bool read_angle(const char *word, char letter, double *degrees)
{
	double number;

	if (*word != letter || !text_to_number(word + 1, &number) ||
	    fabs(number) > 360)
		return false;
	*degrees = number;
	return true;
}

/* As in ASH's BRIR_R02_C1_E0_A-30.wav, where a negative angle is to the left. */
static bool position_of_name(struct position *position, const char *name)
{
	double azimuth = 0, elevation = 0;
	struct words words;
	bool found = false;

	split(&words, name, "_ ");
	for (u32 i = 0; i < words.count; i++) {
		found |= read_angle(words.word[i], 'a', &azimuth);
		read_angle(words.word[i], 'e', &elevation);
	}
	position->azimuth_deg = (float)remainder(-azimuth, 360);
	position->elevation_deg = (float)elevation;
	return found;
}

static void consider(struct member *members, const char *name)
{
	struct member one = { 0 }, *best;
	int slot;

	if (*name == '.' ||
	    !(text_ends_with(name, ".wav") || text_ends_with(name, ".flac")))
		return;
	one.by_angle = position_of_name(&one.position, name);
	slot = one.by_angle ? measured_slot_at(&one.position, &one.miss_deg) :
			      slot_of_name(name);
	if (slot < 0)
		return;
	best = &members[slot];
	snprintf(one.name, sizeof(one.name), "%s", name);
	if (!*best->name || one.miss_deg < best->miss_deg - SAME_PLACE_DEG)
		*best = one;
	else if (one.miss_deg < best->miss_deg + SAME_PLACE_DEG)
		memcpy(best->rival, one.name, sizeof(best->rival));
}

static int list(struct member *members, const char *path)
{
	DIR *folder __free(listing) = opendir(path);
	const struct dirent *entry;

	if (!folder)
		return failure_errno(path, "open");
	while ((entry = readdir(folder)))
		consider(members, entry->d_name);
	for (u8 slot = 0; slot < (u8)PINNA_SLOT_SPEAKERS; slot++)
		if (*members[slot].rival)
			return failure(
				EINVAL,
				"%s: both %s and %s could be %s; keep one of them in the folder",
				path, members[slot].name, members[slot].rival,
				slot_name(slot).text);
	return 0;
}

static int read_pair(struct source *pair, const char *path)
{
	struct audio_reader reader __free(audio_reader) = { 0 };
	struct source_shape shape = { .count = 1 };
	int err = audio_reader_open_file(&reader, path);

	if (!err)
		err = audio_reader_check_whole(&reader);
	if (err)
		return err;
	shape.rate = reader.info.samplerate;
	shape.receivers = reader.info.channels;
	shape.taps = source_dimension(reader.frames);
	err = source_check_shape(&shape);
	if (!err)
		err = source_alloc(pair, &shape);
	if (err)
		return failure_in(path, err);
	return audio_reader_read_planes(&reader, pair->samples);
}

/* Each speaker's file, by slot. */
struct pairs {
	struct source of[PINNA_SLOT_SPEAKERS];
};

static void pairs_release(struct pairs *pairs)
{
	for (u32 slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		source_release(&pairs->of[slot]);
}

DEFINE_FREE(pairs, struct pairs, pairs_release(&_T))

static int join(struct source *source, const struct pairs *pairs,
		const struct member *members)
{
	struct source_shape shape = { .kind = SOURCE_SPEAKERS,
				      .receivers = PINNA_EARS };
	int err;

	for (u8 slot = 0; slot < (u8)PINNA_SLOT_SPEAKERS; slot++) {
		const struct source *pair = &pairs->of[slot];

		if (peak_of(pair->samples, source_samples(&pair->shape)) == 0)
			continue;
		if (shape.count && pair->shape.rate != shape.rate)
			return failure(
				EINVAL,
				"%s is at %u Hz and others are at %u; give all files one rate",
				members[slot].name, pair->shape.rate,
				shape.rate);
		shape.rate = pair->shape.rate;
		shape.taps = max_t(u32, shape.taps, pair->shape.taps);
		source->slot[shape.count++] = slot;
	}
	if (!shape.count)
		return failure(
			ENODATA,
			"is a folder without a speaker's response; name stereo files as FL.wav or as BRIR_E0_A-30.wav");
	err = source_alloc(source, &shape);
	if (err)
		return err;
	measured_set_positions(source);
	for (u32 i = 0; i < shape.count; i++) {
		const struct member *member = &members[source->slot[i]];
		const struct source *pair = &pairs->of[source->slot[i]];

		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			memcpy(source_response(source, i, ear),
			       source_response(pair, 0, ear),
			       pair->shape.taps * sizeof(float));
		if (member->by_angle) {
			source->position[i].azimuth_deg =
				member->position.azimuth_deg;
			source->position[i].elevation_deg =
				member->position.elevation_deg;
		}
	}
	return source_check(source);
}

int speaker_folder_read(struct source *source, const char *path)
{
	struct member members[PINNA_SLOT_SPEAKERS] = { 0 };
	struct pairs pairs __free(pairs) = { 0 };
	int err = list(members, path);

	for (u32 slot = 0; !err && slot < PINNA_SLOT_SPEAKERS; slot++) {
		char *file __free(free) = NULL;

		if (!*members[slot].name)
			continue;
		file = alloc_printf("%s/%s", path, members[slot].name);
		err = file ? read_pair(&pairs.of[slot], file) : -ENOMEM;
	}
	if (err)
		return err;
	err = join(source, &pairs, members);
	return err ? failure_in(path, err) : 0;
}
