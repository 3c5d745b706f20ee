// SPDX-License-Identifier: GPL-2.0-or-later
/* The inner loops in plain C. */
#include "vec_c.h"

#include "ops_template.h"

const struct pinna_ops pinna_ops_c = {
	PINNA_OPS_FROM_TEMPLATE,
};
