/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Output that several commands have. */
#ifndef PINNA_CLI_PRINT_REPORT_H
#define PINNA_CLI_PRINT_REPORT_H

#include "base/json.h"
#include "core/destination.h"

/*
 * Prints what --json asks for, which is always an object so that it can grow.
 * NULL stands for a failed allocation.
 */
int report_json(const json_t *value);

/* The same for an object whose one member is @value, which is borrowed. */
int report_member(const char *key, json_t *value);

/* The direct route, in a few lines or as JSON, which is null if there is none. */
void report_route(const struct pinna_status *status);
json_t *report_route_json(const struct pinna_status *status);

/* Why the module gave its last route up, or NULL if it did not. */
const char *report_route_loss(const struct pinna_status *status);

/* Standard output, unless the profile goes there and leaves no room for words. */
FILE *report_stream(const struct destination *to);

#endif
