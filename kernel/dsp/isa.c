// SPDX-License-Identifier: GPL-2.0-or-later
#include "isa.h"
#include "ops.h"

static bool always(void)
{
	return true;
}

const struct pinna_isa pinna_isas[] = {
#ifdef __x86_64__
	{ .name = "avx512",
	  .usable = pinna_cpu_has_avx512,
	  .avoided = pinna_cpu_prefers_ymm,
	  .ops = &pinna_ops_avx512 },
	{ .name = "avx2",
	  .usable = pinna_cpu_has_avx2,
	  .ops = &pinna_ops_avx2 },
#endif
#ifdef PINNA_NEON
	{ .name = "neon",
	  .usable = pinna_cpu_has_neon,
	  .ops = &pinna_ops_neon },
#endif
	{ .name = "c", .usable = always, .ops = &pinna_ops_c },
	{}
};

static bool isa_is_wanted(const struct pinna_isa *isa, const char *name)
{
	if (name && *name)
		return !strcmp(name, isa->name);
	return !isa->avoided || !isa->avoided();
}

const struct pinna_isa *pinna_isa_find(const char *name)
{
	const struct pinna_isa *isa;

	for (isa = pinna_isas; isa->name; isa++)
		if (isa_is_wanted(isa, name) && isa->usable())
			return isa;
	return NULL;
}
