// SPDX-License-Identifier: GPL-2.0-or-later
/* The inner loops in AVX-512. Only this file is built with it. */
#ifdef __CHECKER__
#include "vec_c.h" /* sparse knows no vector types */
#else
#include "vec_avx512.h"
#endif

#include "ops_template.h"

const struct pinna_ops pinna_ops_avx512 = {
	PINNA_OPS_FROM_TEMPLATE,
	.vector = true,
	.narrower = &pinna_ops_avx2,
};
