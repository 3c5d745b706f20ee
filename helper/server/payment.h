/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The operator's payment command. */
#ifndef PINNA_SERVER_PAYMENT_H
#define PINNA_SERVER_PAYMENT_H

#include "base/option.h"

/**
 * struct payment - the command
 * @program: its path, or NULL if enrolment is free
 * @arguments: the operator's, as they are
 * @timeout_s: after which it and its children are killed
 */
struct payment {
	const char *program;
	struct option_texts arguments;
	u32 timeout_s;
};

/**
 * payment_run() - charge a listener
 * @payment: the command
 * @listener: for its environment
 * @key: likewise; the same for every try at one purchase
 *
 * Return: 0 if it was paid, or else a negative errno; the message is for the station.
 */
int payment_run(const struct payment *payment, const char *listener,
		const char *key);

#endif
