/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Allocation that records its own failure: the caller just returns -ENOMEM. */
#ifndef PINNA_BASE_ALLOC_H
#define PINNA_BASE_ALLOC_H

#include <stddef.h>

#include "base/cleanup.h"
#include "base/error.h"

/* Zeroed memory for @count things of @size bytes, or NULL. */
void *alloc_zeroed(size_t count, size_t size);

#define alloc_array(type, count) ((type *)alloc_zeroed(count, sizeof(type)))

/* A new string, made as by printf(), or NULL. */
char *alloc_printf(const char *format, ...) __printf(1, 2);

/* For when a library's allocation has failed; evaluates to -ENOMEM. */
#define failure_memory() \
	failure(ENOMEM,  \
		"out of memory; close other programs or use a smaller filter")

#endif
