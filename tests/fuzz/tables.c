// SPDX-License-Identifier: GPL-2.0-or-later
/* The smaller parsers of what users write. */
#include "base/cmdline.h"
#include "base/text.h"
#include "choice.h"
#include "io/eq/windows_path.h"
#include "io/session/calibration.h"
#include "io/session/session.h"
#include "io/state.h"
#include "io/subject_folder.h"
#include "io/text/directions_file.h"
#include "io/text/level_table.h"
#include "io/wav/matrix_wav.h"
#include "io/wav/speaker_folder.h"
#include "io/wav/track_map.h"

static void decode(const struct input *input)
{
	struct text_file text __free(text_file) = { 0 };
	char once[64], twice[64];

	text_copy_clean(once, sizeof(once), input->text);
	text_copy_clean(twice, sizeof(twice), once);
	require(!strcmp(once, twice));
	if (text_file_decode(&text, input->data, input->size, 1))
		return;
	for (u32 i = 0; i < text.count; i++)
		require(*text.line[i].text &&
			!strpbrk(text.line[i].text, "\r\n"));
}

static void levels(const struct input *input)
{
	struct level_table table __free(level_table) = { 0 };
	struct text_file text __free(text_file) = { 0 };

	if (text_file_decode(&text, input->data, input->size, 1) ||
	    level_table_parse(&table, &text, LEVEL_MEASUREMENT))
		return;
	for (u32 i = 0; i < table.count; i++)
		require(isfinite(table.point[i][1]) &&
			table.point[i][0] >= (i ? table.point[i - 1][0] : 0));
}

static void calibration(const struct input *input)
{
	struct eq eq __free(eq) = { 0 };

	calibration_add_microphone(&eq, input->path, EQ_BOTH);
}

static void directions(const struct input *input)
{
	struct directions found __free(directions) = { 0 };

	if (directions_file_read(&found, input->path, 8))
		return;
	for (u32 i = 0; i < found.count; i++)
		require(fabs(vector_length(found.toward[i]) - 1) < 1e-3);
}

static void track_map(const struct input *input)
{
	struct track_map map;

	if (track_map_parse(&map, input->text))
		return;
	for (u32 slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		for (u32 ear = 0; ear < PINNA_EARS; ear++)
			require(map.track[slot][ear] < (int)map.tracks);
}

/* libsndfile is not the project's, so it gets a good file with the input as its comment. */
static void matrix_comment(const struct input *input)
{
	static const float taps[] = { 1, 0, 0, 1 };
	SF_INFO info = { .samplerate = 48000,
			 .channels = ARRAY_SIZE(taps),
			 .format = SF_FORMAT_WAV | SF_FORMAT_FLOAT };
	SNDFILE *file = sf_open(input->path, SFM_WRITE, &info);
	struct audio_reader reader __free(audio_reader) = { 0 };
	struct source source __free(source) = { 0 };

	require(file);
	sf_set_string(file, SF_STR_COMMENT, input->text);
	sf_writef_float(file, taps, 1);
	sf_close(file);
	if (!audio_reader_open_file(&reader, input->path) &&
	    matrix_wav_is_marked(&reader))
		matrix_wav_read(&source, &reader);
}

static void state(const struct input *input)
{
	(void)input;
	require(state_read(&(struct state){ 0 }, file_base_name(folder)) !=
		-EPERM);
}

static void measurement(const struct input *input)
{
	(void)input;
	session_read_spec(&(struct excitation_spec){ 0 }, folder);
}

/* As that of a take, of a subject's file and of a speaker's. */
static void file_name(const struct input *input)
{
	char *path __free(free) = alloc_printf("%s/%s", folder, input->text);
	struct source source __free(source) = { 0 };
	char subject[NAME_MAX + 1];
	int fd __free(close) = -1;

	session_plan_of_name(&(struct recording_plan){ 0 }, input->text);
	subject_name(subject, input->text);
	if (!strchr(input->text, '/'))
		fd = open(path, O_WRONLY | O_CREAT | O_EXCL, 0600);
	if (fd < 0)
		return;
	speaker_folder_read(&source, folder);
	unlink(path);
}

/* NAME=VALUE, as on the command line or in a profile. */
static void design_option(const struct input *input)
{
	char *name __free(free) =
		strndup(input->text, strcspn(input->text, "="));
	const struct option_spec *spec = option_find(design_option_table, name);
	struct design_options options;

	design_options_init(&options);
	if (spec && input->text[strlen(name)])
		design_options_set(&options, spec,
				   input->text + strlen(name) + 1);
}

static void command_line(const struct input *input)
{
	char *text __free(free) = strdup(input->text);
	char *words[16] = { NULL }, *rest = text;
	struct design_options options;
	struct cmdline line = { .name = "pinna",
				.usage = "",
				.max_operands = 2,
				.table = { { .rows = design_option_table,
					     .base = &options,
					     .negatable = true } } };

	design_options_init(&options);
	for (size_t i = 0; rest && i + 1 < ARRAY_SIZE(words); i++)
		words[i] = strsep(&rest, " ");
	require(cmdline_parse(&line, words) || line.help || line.operands <= 2);
}

static void windows_path(const struct input *input)
{
	char *path __free(free) =
		windows_path_resolve(input->path, input->text);

	require(path);
}

static const struct parser parsers[] = {
	{ decode, NULL },	  { levels, NULL },
	{ calibration, "table" }, { directions, "table" },
	{ track_map, NULL },	  { matrix_comment, "matrix" },
	{ state, "state.json" },  { measurement, SESSION_FILE },
	{ file_name, NULL },	  { design_option, NULL },
	{ command_line, NULL },	  { windows_path, "a/Config.txt" },
};

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	return run_one_of(parsers, ARRAY_SIZE(parsers), data, size);
}
