/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What pinna array design says of a fit. */
#ifndef PINNA_CLI_PRINT_ARRAY_REPORT_H
#define PINNA_CLI_PRINT_ARRAY_REPORT_H

#include <stdio.h>

#include "base/json.h"
#include "design/feed/residual.h"

void array_report_print(FILE *out, const struct array *array,
			const struct residual *residual);

/* The object of docs/reference/arrays.md, or NULL for lack of memory. */
json_t *array_report_json(const struct array *array,
			  const struct residual *residual);

#endif
