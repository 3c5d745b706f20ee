/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The instruction sets that the engine can run on. All give the same bits. */
#ifndef PINNA_DSP_ISA_H
#define PINNA_DSP_ISA_H

#include "port.h"

struct pinna_ops;

/**
 * struct pinna_isa - an instruction set
 * @name: as the status shows it
 * @usable: whether this CPU has it
 * @avoided: whether this CPU should use it only when asked by name; may be NULL
 * @ops: its inner loops
 */
struct pinna_isa {
	const char *name;
	bool (*usable)(void);
	bool (*avoided)(void);
	const struct pinna_ops *ops;
};

/* Those that were built in, the fastest first; ends with a NULL name. */
extern const struct pinna_isa pinna_isas[];

/**
 * pinna_isa_find() - choose an instruction set
 * @name: its name, or NULL or "" for the fastest that suits this CPU
 *
 * Return: the set, or NULL if it is unknown or this CPU lacks it.
 */
const struct pinna_isa *pinna_isa_find(const char *name);

#endif
