// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/cmdline.h"
#include "seat/protocol.h"
#include "server/arguments.h"

#define USAGE "--data DIR [OPTIONS]"

static const struct option_spec options[] = {
	TEXT_OPTION(struct arguments, "data", data, "DIR",
		    "where everything is kept; made if need be",
		    .required = true),
	TEXT_OPTION(struct arguments, "listen", http.address, "ADDRESS:PORT",
		    "where to listen", .fallback = SEAT_DEFAULT_ADDRESS),
	TEXT_OPTION(struct arguments, "cert", http.certificate, "FILE",
		    "the TLS certificate and its chain, in PEM"),
	TEXT_OPTION(struct arguments, "key", http.key, "FILE", "its key"),
	FLAG_OPTION(struct arguments, "insecure", http.insecure,
		    "listen beyond loopback without TLS"),
	INTEGER_OPTION(struct arguments, "timeout", http.timeout_s, "SECONDS",
		       "for slow and idle clients", .min = 1, .max = 600,
		       .fallback = "15"),
	TEXT_OPTION(struct arguments, "payment", payment.program, "PROGRAM",
		    "store a profile only if this succeeds"),
	TEXTS_OPTION(struct arguments, "payment-arg", payment.arguments, "TEXT",
		     "an argument for it; may be repeated"),
	INTEGER_OPTION(struct arguments, "payment-timeout", payment.timeout_s,
		       "SECONDS", "its time limit", .min = 1,
		       .max = SEAT_MAX_PAYMENT_S, .fallback = "60"),
	FLAG_OPTION(struct arguments, "new-token", new_token,
		    "print a new operator's token, and exit"),
	{ 0 },
};

int arguments_parse(struct arguments *args, char **words)
{
	struct cmdline line = {
		.name = "pinna-server",
		.usage = USAGE,
		.table[0] = { .rows = options, .base = args },
	};
	int err;

	args->version = *words && cmdline_asks_for_version(*words);
	if (args->version)
		return 0;
	option_set_defaults(options, args);
	err = cmdline_parse(&line, words);
	args->help = line.help;
	return err;
}

void arguments_print_help(void)
{
	printf("Usage: pinna-server " USAGE "\n\n"
	       "Keeps listeners' profiles, and hands each to the seat that they take.\n"
	       "pinna-server --version prints the release.\n");
	cmdline_print_options("Options", options, false, NULL);
	printf("\nExample:\n  pinna-server --data seats --new-token\n");
}
