// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "base/text.h"
#include "cli/print/describe.h"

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
	if (*describe_text(source, "track_order"))
		printf("Tracks:    taken for %s\n",
		       describe_text(source, "track_order"));
	printf("Origin:    %s\n", *title ? title : "not stated");
	printf("Licence:   %s\n", *licence ? licence : "not stated");
}

static void print_swing(const json_t *swing)
{
	if (json_is_object(swing))
		printf("Swing:     %s, by %g degrees every %g ms, with a %s fade\n",
		       describe_text(swing, "mode"),
		       describe_number(swing, "angle_deg"),
		       describe_number(swing, "period_ms"),
		       describe_text(swing, "fade"));
}

static void print_range(const json_t *splits, size_t band)
{
	double low = json_number_value(json_array_get(splits, band - 1));
	double high = json_number_value(json_array_get(splits, band));
	char text[32] = "all";

	if (low && high)
		snprintf(text, sizeof(text), "%g-%g", low, high);
	else if (low || high)
		snprintf(text, sizeof(text), "%s %g", low ? "over" : "under",
			 low + high);
	printf("%13s", text);
}

static void print_drc(const json_t *drc)
{
	static const char heading[] = "%-7s%13s%13s%11s%8s%8s%9s\n";
	const json_t *splits = json_object_get(drc, "splits_hz");
	const json_t *bands = json_object_get(drc, "bands");

	if (!json_is_object(drc)) {
		printf("\nDRC:       off\n");
		return;
	}
	printf("\nDRC:       %s, with %s and %g dB of makeup\n",
	       describe_text(drc, "mode"),
	       json_is_true(json_object_get(drc, "linked")) ?
		       "one gain for both ears" :
		       "a gain for each ear",
	       describe_number(drc, "makeup_db"));
	printf(heading, "Band", "Left ear", "Right ear", "Threshold", "Ratio",
	       "Attack", "Release");
	printf(heading, "", "Hz", "Hz", "dBFS", "", "ms", "ms");
	for (size_t i = 0; i < json_array_size(bands); i++) {
		const json_t *band = json_array_get(bands, i);

		printf("%-7zu", i + 1);
		print_range(json_object_get(splits, "left"), i);
		print_range(json_object_get(splits, "right"), i);
		printf("%11g%8g%8g%9g\n", describe_number(band, "threshold_db"),
		       describe_number(band, "ratio"),
		       describe_number(band, "attack_ms"),
		       describe_number(band, "release_ms"));
	}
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
	print_swing(json_object_get(report, "swing"));
	print_speakers(json_object_get(report, "speakers"),
		       !strcmp(describe_text(report, "layout"), "feed"));
	describe_print_loudspeakers(plan);
	print_drc(json_object_get(report, "drc"));
	print_source(json_object_get(report, "source"));
}
