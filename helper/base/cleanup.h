/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The one way to release a resource: at the end of its variable's scope, as
 * with the kernel's __free().
 *
 *	struct matrix matrix __free(matrix) = { 0 };
 *
 * A zeroed object is always fit to be released, and so is one that a failed
 * call has half filled. So no function needs an error label, and none undoes
 * its work on an object that its caller owns.
 */
#ifndef PINNA_BASE_CLEANUP_H
#define PINNA_BASE_CLEANUP_H

#include <stdlib.h>
#include <unistd.h>

/* Defines __free(@name) for variables of @type; @release finds one in _T. */
#define DEFINE_FREE(name, type, release)             \
	static inline void cleanup_##name(void *var) \
	{                                            \
		type _T = *(type *)var;              \
		release;                             \
	}

#define __free(name) __attribute__((__cleanup__(cleanup_##name)))

/* Evaluates to @pointer, which is then no longer released. */
#define no_free_ptr(pointer)                           \
	__extension__({                                \
		__typeof__(pointer) taken = (pointer); \
		(pointer) = NULL;                      \
		taken;                                 \
	})

DEFINE_FREE(free, void *, free(_T))
DEFINE_FREE(close, int, if (_T >= 0) close(_T))

#endif
