// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <stdio.h>
#include <strings.h>

#include "base/error.h"
#include "base/json.h"
#include "base/text.h"
#include "io/eq/easyeffects.h"

#define PLUGIN "equalizer"
#define MAX_BANDS 32
#define CURE "export it for APO from EasyEffects' equaliser"

static const struct {
	const char *name;
	enum biquad_type type;
} band_types[] = {
	{ "Bell", BIQUAD_PEAK },	   { "Lo-shelf", BIQUAD_LOW_SHELF },
	{ "Hi-shelf", BIQUAD_HIGH_SHELF }, { "Lo-pass", BIQUAD_LOW_PASS },
	{ "Hi-pass", BIQUAD_HIGH_PASS },   { "Bandpass", BIQUAD_BAND_PASS },
	{ "Notch", BIQUAD_NOTCH },	   { "Allpass", BIQUAD_ALL_PASS },
};

/**
 * struct preset_reader - a preset being read
 * @eq: the chain to add to
 * @others: the names of its effects that are no equaliser
 * @has_equaliser: it has one, even if that is switched off
 * @approximates: a band has a shape that only resembles the cookbook's
 */
struct preset_reader {
	struct eq *eq;
	char others[160];
	bool has_equaliser;
	bool approximates;
};

bool easyeffects_recognise(const struct text_file *file)
{
	return file->count && file->line[0].text[0] == '{';
}

static const char *text_of(const json_t *object, const char *key,
			   const char *otherwise)
{
	return json_string_value(json_object_get(object, key)) ?: otherwise;
}

/* Old presets have every value in quotes. */
static double number_of(const json_t *object, const char *key, double otherwise)
{
	const json_t *value = json_object_get(object, key);
	double number;

	if (!value)
		return otherwise;
	if (json_is_number(value))
		return json_number_value(value);
	return text_to_number(text_of(object, key, ""), &number) ? number : NAN;
}

static bool is_set(const json_t *object, const char *key)
{
	return json_is_true(json_object_get(object, key)) ||
	       !strcmp(text_of(object, key, ""), "true");
}

static int add_band(struct preset_reader *reader, const json_t *band, u32 ears)
{
	const char *type = text_of(band, "type", "Bell");
	struct eq_step step = { EQ_BIQUAD, ears, number_of(band, "gain", 0),
				.hz = number_of(band, "frequency", NAN),
				.q = number_of(band, "q", NAN) };
	size_t i = 0;

	while (i < ARRAY_SIZE(band_types) &&
	       strcasecmp(type, band_types[i].name) != 0)
		i++;
	if (!strcasecmp(type, "Off") || is_set(band, "mute"))
		return 0;
	if (i == ARRAY_SIZE(band_types) ||
	    strcmp(text_of(band, "slope", "x1"), "x1") != 0)
		return failure(
			ENOTSUP,
			"a band of type '%.30s' and slope '%.10s' is not supported; " CURE,
			type, text_of(band, "slope", "x1"));
	step.type = band_types[i].type;
	if (step.type > BIQUAD_HIGH_SHELF)
		step.gain_db = 0;
	else if (step.gain_db == 0)
		return 0;
	reader->approximates |=
		strncmp(text_of(band, "mode", "APO"), "APO", 3) != 0;
	return eq_add(reader->eq, &step, NULL);
}

static const json_t *band_of(const json_t *side, int number)
{
	char key[16];

	snprintf(key, sizeof(key), "band%d", number);
	return json_object_get(side, key);
}

static int add_side(struct preset_reader *reader, const json_t *side,
		    double bands, u32 ears)
{
	bool has_solo = false;
	int err = 0;

	for (int i = 0; i < MAX_BANDS && i < bands; i++)
		has_solo |= is_set(band_of(side, i), "solo");
	for (int i = 0; !err && i < MAX_BANDS && i < bands; i++)
		if (band_of(side, i) &&
		    (!has_solo || is_set(band_of(side, i), "solo")))
			err = add_band(reader, band_of(side, i), ears);
	return err;
}

static int add_equaliser(struct preset_reader *reader, const json_t *plugin)
{
	const struct eq_step gain = {
		EQ_GAIN, EQ_BOTH,
		.gain_db = number_of(plugin, "input-gain", 0) +
			   number_of(plugin, "output-gain", 0)
	};
	double bands = number_of(plugin, "num-bands", MAX_BANDS);
	bool split = is_set(plugin, "split-channels");
	int err;

	reader->has_equaliser = true;
	if (is_set(plugin, "bypass") ||
	    !strcmp(text_of(plugin, "state", ""), "false"))
		return 0;
	err = gain.gain_db != 0 ? eq_add(reader->eq, &gain, NULL) : 0;
	err = err   ?:
		      add_side(reader, json_object_get(plugin, "left"), bands,
			       split ? EQ_LEFT : EQ_BOTH);
	return err || !split ?
		       err :
		       add_side(reader, json_object_get(plugin, "right"), bands,
				EQ_RIGHT);
}

/* A preset keeps the settings of effects that it does not use. */
static bool is_in_use(const json_t *output, const char *name)
{
	const json_t *order = json_object_get(output, "plugins_order");

	for (size_t i = 0; i < json_array_size(order); i++)
		if (!strcmp(json_string_value(json_array_get(order, i)) ?: "",
			    name))
			return true;
	return !order;
}

static int add_plugins(struct preset_reader *reader, json_t *output)
{
	int err = 0;

	for (void *at = json_object_iter(output); !err && at;
	     at = json_object_iter_next(output, at)) {
		const char *name = json_object_iter_key(at);
		const json_t *plugin = json_object_iter_value(at);

		if (!json_is_object(plugin) || !is_in_use(output, name))
			continue;
		if (!strncmp(name, PLUGIN, strlen(PLUGIN)))
			err = add_equaliser(reader, plugin);
		else if (!is_set(plugin, "bypass") &&
			 strcmp(text_of(plugin, "state", ""), "false") != 0)
			text_append(reader->others, sizeof(reader->others),
				    " %s", name);
	}
	return err;
}

int easyeffects_parse(struct eq *eq, const u8 *data, size_t size,
		      const char *path)
{
	struct text_file text __free(text_file) = { 0 };
	struct preset_reader reader = { .eq = eq };
	json_t *root __free(json) = NULL;
	int err = text_file_convert(&text, data, size);
	json_error_t error;

	if (err)
		return err;
	root = json_loads(text_skip_marks(text.data), 0, &error);
	if (!root)
		return failure(
			EBADMSG,
			"line %d: is damaged JSON; if it is a preset of EasyEffects, export it again",
			error.line);
	err = add_plugins(&reader, json_object_get(root, "output"));
	if (err)
		return err;
	if (!reader.has_equaliser)
		return failure(
			ENODATA,
			"is JSON, but no output preset of EasyEffects with an equaliser; give one, or a file from AutoEq, Equalizer APO or REW");
	if (*reader.others)
		notice("%s: only the equaliser of this EasyEffects preset is used, and not:%s",
		       path, reader.others);
	if (reader.approximates)
		notice("%s: bands that are not in APO mode get Equalizer APO's shapes, which differ a little",
		       path);
	return 0;
}
