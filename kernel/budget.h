/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Keeps a real-time thread to four fifths of one CPU. A filter that is too heavy,
 * or a program that wakes the thread without end, then slows the card and not the
 * machine.
 */
#ifndef PINNA_BUDGET_H
#define PINNA_BUDGET_H

#include <linux/types.h>

/**
 * struct pinna_budget - one thread's account; starts zeroed
 * @credit_ns: the CPU time that it may take before it must rest
 * @wall_ns: the time when that was worked out
 * @cpu_ns: and the thread's CPU time until then
 */
struct pinna_budget {
	s64 credit_ns;
	u64 wall_ns;
	u64 cpu_ns;
};

/* For the thread to call between pieces of work; naps if it has had its share. */
void pinna_budget_keep(struct pinna_budget *budget);

#endif
