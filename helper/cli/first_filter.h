/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef PINNA_CLI_FIRST_FILTER_H
#define PINNA_CLI_FIRST_FILTER_H

#include "card/card.h"

/*
 * Gives a card without a filter what is remembered, or else the default head.
 * Returns 0 or a negative errno.
 */
int first_filter_load(const struct card *card);

#endif
