// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "base/text.h"
#include "cli/describe.h"

static const struct column {
	const char *key;
	const char *heading;
	const char *unit;
	int decimals;
} columns[] = {
	{ "azimuth_deg", "Azimuth", "deg", 0 },
	{ "elevation_deg", "Elevation", "deg", 0 },
	{ "gain_db", "Gain", "dB", 1 },
	{ "peak_gain_db", "Peak", "dB", 1 },
	{ "arrival_ms", "Arrival", "ms", 2 },
	{ "interaural_delay_us", "ITD", "us", 0 },
	{ "interaural_level_db", "ILD", "dB", 1 },
};

void describe_print_options(json_t *options)
{
	char clean[OPTION_STRING_BYTES];
	const char *name;
	json_t *value;

	json_object_foreach(options, name, value) {
		text_copy_clean(clean, sizeof(clean),
				describe_text(options, name));
		if (json_is_true(value))
			printf(" --%s", name);
		else if (json_is_number(value))
			printf(" --%s %g", name, json_number_value(value));
		else if (*clean)
			printf(" --%s %s", name, clean);
	}
	putchar('\n');
}

static bool is_for_loudspeakers(const char *name)
{
	return strstr(name, "speakers") == name ||
	       strstr(name, "aux") == name || !strcmp(name, "notch") ||
	       !strcmp(name, "fronts");
}

/* The details of the compressor and the swing have lines of their own. */
static void print_main_options(json_t *options, bool loudspeakers)
{
	json_t *shown __free(json) = json_copy(options);
	const char *name;
	json_t *value;

	json_object_foreach(options, name, value) {
		if (strstr(name, "drc-") == name ||
		    strstr(name, "swing-") == name ||
		    (!loudspeakers && is_for_loudspeakers(name)))
			json_object_del(shown, name);
	}
	printf("Options:  ");
	describe_print_options(shown);
}

static void print_speaker(const json_t *speaker)
{
	printf("%-7s", describe_text(speaker, "name"));
	for (size_t i = 0; i < ARRAY_SIZE(columns); i++) {
		const json_t *value = json_object_get(speaker, columns[i].key);

		if (json_is_number(value))
			printf("%10.*f", columns[i].decimals,
			       json_number_value(value));
		else
			printf("%10s", "-");
	}
	putchar('\n');
}

static void print_speakers(const json_t *speakers, bool feed)
{
	printf("\n%s", feed ? "Channel" : "Speaker");
	for (size_t i = 0; i < ARRAY_SIZE(columns); i++)
		printf("%10s", columns[i].heading);
	printf("\n%7s", "");
	for (size_t i = 0; i < ARRAY_SIZE(columns); i++)
		printf("%10s", columns[i].unit);
	putchar('\n');
	for (size_t i = 0; i < json_array_size(speakers); i++)
		print_speaker(json_array_get(speakers, i));
	printf("Azimuth and the interaural delay (ITD) and level (ILD) are positive to the left.\n");
}

static void print_source(const json_t *source)
{
	const char *title = describe_text(source, "title");
	const char *licence = describe_text(source, "licence");

	printf("\nSource:    %s, %.0f measurements of %.0f taps at %.0f Hz\n",
	       describe_text(source, "kind"),
	       describe_number(source, "measurements"),
	       describe_number(source, "taps"),
	       describe_number(source, "rate_hz"));
	printf("Origin:    %s\n", *title ? title : "not stated");
	printf("Licence:   %s\n", *licence ? licence : "not stated");
}

void describe_print(const json_t *report)
{
	const json_t *eq = json_object_get(report, "eq");
	const json_t *plan = json_object_get(report, "loudspeakers");

	printf("Profile:   %s\n", describe_text(report, "name"));
	printf("Layout:    %s\n", describe_text(report, "layout"));
	printf("Length:    %.0f taps (%.1f ms) at %.0f Hz\n",
	       describe_number(report, "taps"),
	       describe_number(report, "length_ms"),
	       describe_number(report, "rate_hz"));
	printf("Peak gain: %+.1f dB for a tone in one speaker, %+.1f dB for the worst input\n",
	       describe_number(report, "peak_gain_db"),
	       describe_number(report, "worst_case_gain_db"));
	print_main_options(json_object_get(report, "options"),
			   json_is_object(plan));
	if (json_is_string(json_object_get(report, "headphones")))
		printf("Inverse:   %s\n", describe_text(report, "headphones"));
	for (size_t i = 0; i < json_array_size(eq); i++)
		printf("EQ:        %s\n",
		       json_string_value(json_array_get(eq, i)));
	describe_print_swing(json_object_get(report, "swing"));
	print_speakers(json_object_get(report, "speakers"),
		       !strcmp(describe_text(report, "layout"), "feed"));
	describe_print_loudspeakers(plan);
	describe_print_drc(json_object_get(report, "drc"));
	print_source(json_object_get(report, "source"));
}
