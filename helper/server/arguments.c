// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "seat/protocol.h"
#include "server/arguments.h"

/* clang-format off */
#define ROW(option, member, kind, ...) \
	{ .name = (option), .type = (kind), \
	  .offset = offsetof(struct arguments, member), __VA_ARGS__ }

static const struct option_spec options[] = {
	ROW("data", data, OPTION_TEXT, .argument = "DIR",
	    .help = "where everything is kept; made if need be"),
	ROW("listen", http.address, OPTION_TEXT, .argument = "ADDRESS:PORT",
	    .fallback = SEAT_DEFAULT_ADDRESS, .help = "where to listen"),
	ROW("cert", http.certificate, OPTION_TEXT, .argument = "FILE",
	    .help = "the TLS certificate and its chain, in PEM"),
	ROW("key", http.key, OPTION_TEXT, .argument = "FILE",
	    .help = "its key"),
	ROW("insecure", http.insecure, OPTION_FLAG,
	    .help = "listen beyond loopback without TLS"),
	ROW("timeout", http.timeout_s, OPTION_INTEGER, .argument = "S",
	    .min = 1, .max = 600, .fallback = "15",
	    .help = "for slow and idle clients"),
	ROW("payment", payment.program, OPTION_TEXT, .argument = "PROGRAM",
	    .help = "store a profile only if this succeeds"),
	ROW("payment-arg", payment.arguments, OPTION_TEXTS, .argument = "TEXT",
	    .help = "an argument for it; may be repeated"),
	ROW("payment-timeout", payment.timeout_s, OPTION_INTEGER, .argument = "S",
	    .min = 1, .max = SEAT_MAX_PAYMENT_S, .fallback = "60",
	    .help = "its time limit"),
	ROW("new-token", new_token, OPTION_FLAG,
	    .help = "print a new operator's token, and exit"),
	ROW("help", help, OPTION_FLAG, .help = "print this"),
	ROW("version", version, OPTION_FLAG, .help = "print the release"),
	{ 0 },
};
/* clang-format on */

/* Reads the option at *@words, and moves past it and its value. */
static int parse_one(struct arguments *args, char ***words)
{
	const char *word = *(*words)++, *value = strchr(word, '=');
	const struct option_spec *spec = NULL;
	char name[32];

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(word, "="), word);
	if (!strncmp(name, "--", 2))
		spec = option_find(options, name + 2);
	if (!spec)
		return failure(
			EUSAGE,
			"unknown option '%.80s'; see pinna-server --help",
			word);
	if (value)
		return option_parse(spec, args, value + 1);
	if (spec->type == OPTION_FLAG)
		return option_parse(spec, args, "yes");
	return option_parse(spec, args, **words ? *(*words)++ : "");
}

int arguments_parse(struct arguments *args, char **words)
{
	int err = 0;

	option_set_defaults(options, args);
	while (!err && *words)
		err = parse_one(args, &words);
	if (!err && !args->data && !args->help && !args->version)
		return failure(EUSAGE,
			       "--data is missing; see pinna-server --help");
	return err;
}

void arguments_print_help(void)
{
	printf("Usage: pinna-server --data DIR [OPTIONS]\n\n"
	       "Keeps listeners' profiles, and hands each to the seat that they take.\n\n"
	       "Options:\n");
	for (const struct option_spec *spec = options; spec->name; spec++) {
		int used = printf("  --%s %s", spec->name,
				  spec->argument ? spec->argument : "");

		printf("%*s%s%s%s\n", 26 - used, "", spec->help,
		       spec->fallback ? "; default " : "",
		       spec->fallback ? spec->fallback : "");
	}
}
