// SPDX-License-Identifier: GPL-2.0-or-later
#include "isa.h"
#include "ops.h"

static bool always(void)
{
	return true;
}

const struct pinna_isa pinna_isas[] = {
#ifdef __x86_64__
	{ "avx512", pinna_cpu_has_avx512, &pinna_ops_avx512 },
	{ "avx2", pinna_cpu_has_avx2, &pinna_ops_avx2 },
#endif
#ifdef PINNA_NEON
	{ "neon", pinna_cpu_has_neon, &pinna_ops_neon },
#endif
	{ "c", always, &pinna_ops_c },
	{}
};

const struct pinna_isa *pinna_isa_find(const char *name)
{
	const struct pinna_isa *isa;

	for (isa = pinna_isas; isa->name; isa++)
		if ((!name || !*name || !strcmp(name, isa->name)) &&
		    isa->usable())
			return isa;
	return NULL;
}
