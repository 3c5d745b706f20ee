/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The server's command line. */
#ifndef PINNA_SERVER_ARGUMENTS_H
#define PINNA_SERVER_ARGUMENTS_H

#include "server/http.h"

struct arguments {
	const char *data;
	struct http_setup http;
	struct payment payment;
	bool new_token;
	bool help;
	bool version;
};

/* Fills a zeroed @args from @words, which end with NULL. Returns 0 or -EUSAGE. */
int arguments_parse(struct arguments *args, char **words);
void arguments_print_help(void);

#endif
