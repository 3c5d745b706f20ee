// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <math.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "io/eq/apo_values.h"
#include "io/text/level_table.h"

#define SPACE " \t"
#define DIGITS "0123456789"
#define NUMBER_BYTES 64
#define FILTER_EXAMPLE "Filter: ON PK Fc 100 Hz Gain -3 dB Q 1.4"

/* A shelf's slope S is 1 at 12 dB an octave. */
#define FULL_SLOPE_DB 12
#define DEFAULT_SLOPE 0.9

/**
 * struct filter_name - a type of filter
 * @name: as it is written; one that begins another comes after it
 * @q: when none is given; 0 if there is no default
 * @type: what it is
 * @corner: whether a Q or a slope makes Fc the corner of the shelf
 */
static const struct filter_name {
	const char *name;
	double q;
	enum biquad_type type;
	bool corner;
} filter_names[] = {
	{ "LP1", 1, .type = BIQUAD_LOW_PASS_1 },
	{ "HP1", 1, .type = BIQUAD_HIGH_PASS_1 },
	{ "PK", .type = BIQUAD_PEAK },
	{ "PEQ", .type = BIQUAD_PEAK },
	{ "Modal", .type = BIQUAD_PEAK },
	{ "LP", M_SQRT1_2, .type = BIQUAD_LOW_PASS },
	{ "LPQ", M_SQRT1_2, .type = BIQUAD_LOW_PASS },
	{ "HP", M_SQRT1_2, .type = BIQUAD_HIGH_PASS },
	{ "HPQ", M_SQRT1_2, .type = BIQUAD_HIGH_PASS },
	{ "BP", M_SQRT1_2, .type = BIQUAD_BAND_PASS },
	{ "NO", 30, .type = BIQUAD_NOTCH },
	{ "Notch", 30, .type = BIQUAD_NOTCH },
	{ "AP", .type = BIQUAD_ALL_PASS },
	{ "All pass", .type = BIQUAD_ALL_PASS },
	{ "LSQ", .type = BIQUAD_LOW_SHELF },
	{ "HSQ", .type = BIQUAD_HIGH_SHELF },
	{ "LS", .type = BIQUAD_LOW_SHELF, .corner = true },
	{ "HS", .type = BIQUAD_HIGH_SHELF, .corner = true },
	{ "LSC", .type = BIQUAD_LOW_SHELF },
	{ "HSC", .type = BIQUAD_HIGH_SHELF },
};

bool apo_take_word(const char **at, const char *word)
{
	const char *start = *at + strspn(*at, SPACE);
	size_t length = strlen(word);

	if (strncasecmp(start, word, length) != 0 || isalpha((u8)start[length]))
		return false;
	*at = start + length;
	return true;
}

static bool at_end(const char *at)
{
	at += strspn(at, SPACE ";,");
	return !*at || *at == '#';
}

static int not_understood(const char *at, const char *example)
{
	at += strspn(at, SPACE);
	if (!*at)
		return failure(EINVAL,
			       "the line is incomplete; write it like '%s'",
			       example);
	return failure(EINVAL, "cannot use '%.30s'; write the line like '%s'",
		       at, example);
}

/* With @grouped, thousands may be set off by a space, a point or a comma. */
static bool take_digits(const char **at, double *number, bool grouped)
{
	const char *in = *at + strspn(*at, SPACE);
	char text[NUMBER_BYTES];
	size_t used = 0;

	for (; *in && used < sizeof(text) - 1; in++) {
		if (grouped && *in == ' ' && strspn(in + 1, DIGITS) == 3)
			continue;
		if (!strchr(DIGITS "+-.,eE", *in) ||
		    (*in == ',' && !isdigit((u8)in[1])))
			break;
		text[used++] = *in;
	}
	text[used] = '\0';
	if (!text_to_number(text, number))
		return false;
	if (grouped && used > 4 && strchr(".,", text[used - 4]) &&
	    !strpbrk(text, "eE"))
		*number = round(*number * 1000);
	*at = in;
	return true;
}

/* @unit may be left out. */
static bool take_number(const char **at, double *number, const char *unit)
{
	if (!take_digits(at, number, false))
		return false;
	if (unit)
		apo_take_word(at, unit);
	return true;
}

static bool take_frequency(const char **at, double *hz)
{
	if (!take_digits(at, hz, true))
		return false;
	/* Some exports of REW have "100H z". */
	if (!apo_take_word(at, "Hz"))
		apo_take_word(at, "H z");
	return true;
}

int apo_add_preamp(struct apo_reader *reader, const char *text)
{
	struct eq_step step = { .kind = EQ_GAIN, .ears = reader->ears };

	if (!take_number(&text, &step.gain_db, "dB") || !at_end(text))
		return not_understood(text, "Preamp: -6 dB");
	return eq_add(reader->eq, &step, NULL);
}

static bool take_setting(const char **at, struct eq_step *step)
{
	double decay_ms;

	*at += strspn(*at, SPACE ";,");
	if (isnan(step->hz) && apo_take_word(at, "Fc"))
		return take_frequency(at, &step->hz);
	if (isnan(step->gain_db) && apo_take_word(at, "Gain"))
		return take_number(at, &step->gain_db, "dB");
	if (step->q == 0 && apo_take_word(at, "Q"))
		return take_number(at, &step->q, NULL);
	if (step->octaves == 0 && apo_take_word(at, "BW"))
		return apo_take_word(at, "Oct") &&
		       take_number(at, &step->octaves, NULL);
	/* What REW chose a modal filter's Q for. */
	return apo_take_word(at, "T60") && apo_take_word(at, "target") &&
	       take_number(at, &decay_ms, "ms");
}

/* Gives a shelf its Q and its centre. */
static int settle_shelf(struct eq_step *step, double slope, bool corner)
{
	double a = pow(10, step->gain_db / 40), sum = a + 1 / a;

	/* Equalizer APO passes over a shelf's bandwidth. */
	step->octaves = 0;
	if (slope == 0 && step->q == 0) {
		slope = DEFAULT_SLOPE;
		corner = false;
	}
	if (slope != 0)
		step->q = 1 / sqrt(sum * (1 / slope - 1) + 2);
	else
		slope = 1 / ((1 / (step->q * step->q) - 2) / sum + 1);
	if (isnan(step->q))
		return failure(
			EINVAL,
			"a shelf cannot have that shape; give it a Q, or a slope of up to 12 dB");
	if (corner) {
		double shift = pow(10, fabs(step->gain_db) / 80 / slope);

		step->hz *= step->type == BIQUAD_LOW_SHELF ? shift : 1 / shift;
	}
	return 0;
}

/* REW writes "LS Q" or "Notch Q" for the kinds that have one. */
static bool take_q_suffix(const char **at)
{
	const char *after = *at, *next;

	if (!apo_take_word(&after, "Q"))
		return false;
	next = after;
	if (!apo_take_word(&next, "Fc"))
		return false;
	*at = after;
	return true;
}

static int check_whole(const struct eq_step *step, bool shelf)
{
	const char *missing = isnan(step->hz)	   ? "Fc" :
			      isnan(step->gain_db) ? "Gain" :
						     NULL;

	if (!missing && !shelf && step->q == 0 && step->octaves == 0)
		missing = "Q";
	return missing ?
		       failure(EINVAL,
			       "the line is incomplete: %s is missing; write it like '" FILTER_EXAMPLE
			       "'",
			       missing) :
		       0;
}

static int add_biquad(struct apo_reader *reader, const struct filter_name *name,
		      const char *at)
{
	struct eq_step step = { EQ_BIQUAD, reader->ears, NAN, name->type,
				.hz = NAN };
	bool shelf = name->type == BIQUAD_LOW_SHELF ||
		     name->type == BIQUAD_HIGH_SHELF;
	bool corner = !take_q_suffix(&at) && name->corner;
	double slope_db = 0;
	int err;

	if (shelf)
		take_number(&at, &slope_db, "dB");
	while (!at_end(at))
		if (!take_setting(&at, &step))
			return not_understood(at, FILTER_EXAMPLE);
	/* Editors write an unused band so. */
	if (step.gain_db == 0 && (shelf || name->type == BIQUAD_PEAK) &&
	    (step.hz == 0 || (!shelf && step.q == 0 && step.octaves == 0)))
		return 0;
	if (!shelf && name->type != BIQUAD_PEAK)
		step.gain_db = 0;
	if (step.q == 0)
		step.q = name->q;
	reader->shared->has_corner_with_q |= corner && step.q != 0 &&
					     slope_db == 0;
	err = check_whole(&step, shelf);
	if (!err && shelf)
		err = settle_shelf(&step, slope_db / FULL_SLOPE_DB, corner);
	return err ? err : eq_add(reader->eq, &step, NULL);
}

int apo_add_filter(struct apo_reader *reader, const char *text)
{
	if (apo_take_word(&text, "OFF") || apo_take_word(&text, "None"))
		return 0;
	if (!apo_take_word(&text, "ON") || !*text)
		return not_understood(text, "Filter: ON LP Fc 8000 Hz");
	if (apo_take_word(&text, "None"))
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(filter_names); i++)
		if (apo_take_word(&text, filter_names[i].name))
			return add_biquad(reader, &filter_names[i], text);
	text += strspn(text, SPACE);
	return failure(
		ENOTSUP,
		"the filter type '%.*s' is not supported; use PK, LSC, HSC, LS, HS, LP, HP, BP, NO or AP",
		min_t(int, strcspn(text, SPACE), 30), text);
}

int apo_add_graphic(struct apo_reader *reader, const char *text)
{
	/* A point takes at least four characters, as in "1 0;". */
	float *values __free(free) = alloc_array(float, strlen(text) / 2 + 4);
	struct eq_step step = { .kind = EQ_CURVE, .ears = reader->ears };

	if (!values)
		return -ENOMEM;
	while (!at_end(text)) {
		const char *point = text + strspn(text, SPACE ";,");
		double hz, db;

		text = point;
		if (!take_number(&text, &hz, "Hz") ||
		    !take_number(&text, &db, "dB") ||
		    !strchr(";,#", text[strspn(text, SPACE)]))
			return not_understood(point,
					      "GraphicEQ: 20 -1.5; 100 0");
		values[step.size++] = (float)hz;
		values[step.size++] = (float)db;
	}
	if (!step.size)
		return 0;
	level_points_sort((float(*)[2])values, step.size / 2);
	return eq_add(reader->eq, &step, values);
}
