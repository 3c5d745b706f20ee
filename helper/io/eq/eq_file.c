// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "io/audio/audio.h"
#include "io/eq/apo.h"
#include "io/eq/easyeffects.h"
#include "io/eq/eq_file.h"
#include "io/eq/windows_path.h"
#include "io/text/level_table.h"
#include "signal/samples.h"

#define MAX_TEXT_MIB 4
#define MAX_FOLLOWED_FILES 64

/* A response that peaks later than this is not of minimum phase. */
#define LATE_PEAK_MS 1

/**
 * struct tally - what the outermost text has led to so far
 * @files: that it includes, directly or not
 * @text_bytes: its own and theirs
 */
struct tally {
	u32 files;
	size_t text_bytes;
};

/**
 * struct nested - a text, among those that include it
 * @reader: its state; first, so that a pointer to it leads here
 * @parent: the text that includes it, or NULL
 * @tally: shared by them all
 */
struct nested {
	struct apo_reader reader;
	const struct nested *parent;
	struct tally *tally;
};

static double peak_time_ms(const float *taps, u32 count, u32 rate)
{
	float peak = peak_of(taps, count);
	u32 at = 0;

	while (at < count && fabsf(taps[at]) < peak)
		at++;
	return 1000.0 * at / rate;
}

/* As in Equalizer APO, the first track goes to the first ear selected. */
static int add_tracks(struct eq *eq, u32 ears, const struct audio_reader *audio,
		      const float *planes)
{
	bool pair = ears == EQ_BOTH && audio->info.channels == PINNA_EARS;
	struct eq_step step = {
		.kind = EQ_RESPONSE,
		.ears = pair ? EQ_LEFT : ears,
		.rate = audio->info.samplerate,
		.size = audio->frames,
	};
	int err = eq_add(eq, &step, planes);
	double late_ms;

	step.ears = EQ_RIGHT;
	if (!err && pair)
		err = eq_add(eq, &step, planes + step.size);
	if (err)
		return failure_in(audio->path, err);
	late_ms = peak_time_ms(planes, step.size, step.rate);
	if (late_ms > LATE_PEAK_MS)
		notice("%s: made minimum-phase, which keeps its gain and saves %.0f ms of delay",
		       audio->path, late_ms);
	return 0;
}

static int read_response(struct eq *eq, u32 ears, const char *path)
{
	struct audio_reader audio __free(audio_reader) = { 0 };
	float *planes __free(free) = NULL;
	int err = audio_reader_open_file(&audio, path);

	if (!err)
		err = audio_reader_check_whole(&audio);
	if (err)
		return err;
	if (audio.info.channels > PINNA_EARS)
		return failure(
			EINVAL,
			"%s: has %d tracks and a correction has one or two; give it as the source instead",
			path, audio.info.channels);
	if (!audio.frames || audio.frames > EQ_MAX_RESPONSE_TAPS)
		return failure(
			EINVAL,
			"%s: is empty or past the limit of %u frames; give an impulse response",
			path, EQ_MAX_RESPONSE_TAPS);
	planes = alloc_zeroed(audio.frames, PINNA_EARS * sizeof(float));
	if (!planes)
		return -ENOMEM;
	err = audio_reader_read_planes(&audio, planes);
	return err ? err : add_tracks(eq, ears, &audio, planes);
}

int eq_add_table(struct eq *eq, const struct level_table *table, u32 ears)
{
	struct eq_step step = { .kind = EQ_CURVE,
				.ears = table->right ? ears & EQ_LEFT : ears,
				.size = 2 * table->count };
	int err = step.ears ? eq_add(eq, &step, table->point[0]) : 0;

	step.ears = ears & EQ_RIGHT;
	return err || !table->right || !step.ears ?
		       err :
		       eq_add(eq, &step, table->right[0]);
}

static int add_table(struct apo_reader *reader, struct text_file *text)
{
	struct level_table table __free(level_table) = { 0 };
	int err = level_table_parse(&table, text, LEVEL_CORRECTION);

	if (err)
		return err;
	if (!table.count)
		return failure(
			ENODATA,
			"holds no correction; give a file from AutoEq, Equalizer APO or REW, or a WAV");
	if (table.role == LEVEL_MEASUREMENT)
		return failure(
			EINVAL,
			"is a measurement, not a correction; give it to --headphones, or make filters from it in AutoEq or REW");
	if (table.role == LEVEL_UNNAMED)
		return failure(
			EINVAL,
			"may be a measurement, not a correction; if it is a correction, head its columns 'frequency' and 'equalization'");
	return eq_add_table(reader->eq, &table, reader->ears);
}

static bool has_only_comments(const struct text_file *text)
{
	for (u32 i = 0; i < text->count; i++)
		if (text->line[i].text[0] != '#')
			return false;
	return true;
}

/* An included file may have been emptied on purpose. */
static int parse_text(struct nested *file, const u8 *data, size_t size)
{
	struct text_file text __free(text_file) = { 0 };
	int err;

	file->tally->text_bytes += size;
	if (file->parent && file->tally->text_bytes > MAX_TEXT_MIB << 20)
		return failure(
			EFBIG,
			"past the limit of %u MiB for a text with all that it includes; include less",
			MAX_TEXT_MIB);
	err = text_file_decode(&text, data, size, MAX_TEXT_MIB);
	if (err || (file->parent && has_only_comments(&text)))
		return err;
	if (easyeffects_recognise(&text))
		return easyeffects_parse(file->reader.eq, data, size,
					 file->reader.path);
	if (apo_recognise(&text))
		return apo_parse(&file->reader, &text);
	return add_table(&file->reader, &text);
}

static bool is_audio(const struct file_view *view)
{
	static const char *const magics[] = { "RIFF", "RIFX", "RF64", "riff",
					      "fLaC", "FORM", "caff" };

	for (size_t i = 0; view->size >= 4 && i < ARRAY_SIZE(magics); i++)
		if (!memcmp(view->data, magics[i], 4))
			return memchr(view->data, 0, view->size);
	return false;
}

static int read_file(struct nested *file, bool response)
{
	const struct apo_reader *reader = &file->reader;
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, reader->path);

	if (err)
		return err == -ENODATA && file->parent && !response ? 0 : err;
	if (is_audio(&view))
		return reader->ears ? read_response(reader->eq, reader->ears,
						    reader->path) :
				      0;
	if (response)
		return failure(
			EMEDIUMTYPE,
			"%s: not a WAV or FLAC file; name an impulse response",
			reader->path);
	err = parse_text(file, view.data, view.size);
	return err ? failure_in(reader->path, err) : 0;
}

/* The inner file starts with the outer one's channels, and cannot change them. */
static int follow(struct apo_reader *reader, const char *name, bool response)
{
	const struct nested *outer = (const struct nested *)reader;
	struct nested inner = { *reader, outer, outer->tally };
	char *path __free(free) = windows_path_resolve(reader->path, name);

	if (!path)
		return -ENOMEM;
	if (isalpha((u8)name[0]) && name[1] == ':')
		return failure(
			ENOENT,
			"%.200s is on a Windows drive; copy it beside this file and give only its name",
			name);
	for (const struct nested *file = outer; file; file = file->parent)
		if (file_is_same(file->reader.path, path))
			return failure(
				ELOOP,
				"%s includes itself in a loop; remove this line",
				path);
	if (++inner.tally->files > MAX_FOLLOWED_FILES)
		return failure(E2BIG,
			       "past the limit of %u included files; join some",
			       MAX_FOLLOWED_FILES);
	inner.reader.path = path;
	return read_file(&inner, response);
}

int eq_text_parse(struct eq *eq, const u8 *data, size_t size)
{
	struct tally tally = { 0 };
	struct apo_shared shared = { 0 };
	struct nested file = { { eq, "the correction", EQ_BOTH, NULL, &shared,
				 false },
			       NULL,
			       &tally };

	return parse_text(&file, data, size);
}

static int add_file(struct eq *eq, const char *path, const char *device)
{
	struct tally tally = { 0 };
	u32 before = eq->count;
	struct apo_shared shared = { .device = device };
	struct nested file = { { eq, path, EQ_BOTH, follow, &shared, false },
			       NULL,
			       &tally };
	int err = read_file(&file, false) ?: apo_finish(&file.reader);

	if (!err && eq->count == before)
		notice("%s: has no filter that is on for L or R", path);
	else if (!err)
		eq_add_name(eq, file_base_name(path));
	return err;
}

int eq_files_read(struct eq *eq, const struct option_texts *paths,
		  const char *device)
{
	int err = 0;

	if (paths->count)
		eq_release(eq);
	for (u32 i = 0; !err && i < paths->count; i++)
		if (strcasecmp(paths->text[i], "none") != 0)
			err = add_file(eq, paths->text[i], device);
	return err;
}
