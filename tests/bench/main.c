// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs suites, and prints their rows as tables or as JSON. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static const struct suite {
	const char *name;
	const char *about;
	json_t *(*run)(void);
} suites[] = {
	/* First, while this process is small: a child's peak counts its parent's memory. */
	{ "design", "whole runs of pinna; CPU seconds and peak resident memory",
	  bench_design },
	{ "convolution",
	  "6 in, 2 out, beside zita-convolver and PipeWire; ns of CPU per frame",
	  bench_convolution },
	{ "engine", "the whole engine on the presets; ns of CPU per frame",
	  bench_engine },
	{ "scaling", "longer filters, stereo on 5.1, loading and memory",
	  bench_scaling },
	{ "sections", "the longest time with preemption off", bench_sections },
	{ "feed", "many inputs of 512 taps; CPU per frame, and share of a core",
	  bench_feed },
	{ "dynamics",
	  "the compressor and the limiter, beside 512 taps; ns of CPU per frame",
	  bench_dynamics },
	{ "tracking",
	  "the default room under head tracking; a pose's delay, and the CPU load",
	  bench_tracking },
	{ "poses", "an array of 56 microphones, fitted for every yaw; CPU time",
	  bench_poses },
	{}
};

static void print_cell(const char *key, const json_t *value)
{
	int width = (int)(strlen(key) < 8 ? 8 : strlen(key));

	if (!value)
		printf("  %*s", width, key);
	else if (json_is_string(value))
		printf("  %*s", width, json_string_value(value));
	else
		printf("  %*.*f", width, json_is_real(value) ? 2 : 0,
		       json_number_value(value));
}

static void print_row(json_t *row, bool heading)
{
	const char *key;
	json_t *value;

	json_object_foreach(row, key, value) {
		print_cell(key, heading ? NULL : value);
	}
	putchar('\n');
}

static void run_suite(const struct suite *suite, bool as_json)
{
	json_t *rows = suite->run();
	size_t i;

	if (as_json) {
		json_dumpf(rows, stdout,
			   JSON_INDENT(2) | JSON_REAL_PRECISION(6));
		putchar('\n');
	} else {
		printf("%s: %s\n", suite->name, suite->about);
		print_row(json_array_get(rows, 0), true);
		for (i = 0; i < json_array_size(rows); i++)
			print_row(json_array_get(rows, i), false);
	}
	json_decref(rows);
}

static int usage(void)
{
	const struct suite *suite;

	fputs("usage: bench [--json] [SUITE]\n"
	      "Without a suite it runs all, or with --json convolution.\n",
	      stderr);
	for (suite = suites; suite->name; suite++)
		fprintf(stderr, "  %-12s %s\n", suite->name, suite->about);
	return 2;
}

int main(int argc, char **argv)
{
	const struct suite *suite;
	const char *name = NULL;
	bool as_json = false, found = false;
	int i;

	for (i = 1; i < argc; i++) {
		if (!strcmp(argv[i], "--json"))
			as_json = true;
		else if (!name)
			name = argv[i];
		else
			return usage();
	}
	if (as_json && !name)
		name = "convolution";
	for (suite = suites; suite->name; suite++) {
		if (name && strcmp(name, suite->name) != 0)
			continue;
		run_suite(suite, as_json);
		found = true;
	}
	return found ? 0 : usage();
}
