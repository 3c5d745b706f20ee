/* SPDX-License-Identifier: GPL-2.0-or-later */
/* cmocka, with the headers that it needs before it. */
#ifndef PINNA_UNIT_UNIT_H
#define PINNA_UNIT_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <math.h>

#define assert_near(value, expected, tolerance) \
	assert_true(fabs((double)(value) - (expected)) <= (tolerance))

#endif
