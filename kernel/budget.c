// SPDX-License-Identifier: GPL-2.0-or-later
#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/timekeeping.h>

#include "budget.h"

#define NAP_US 2000

/* A thread that never sleeps is charged only at each tick, so it may save up for two. */
#define MAX_CREDIT_NS (2 * TICK_NSEC)

/* A greater debt comes from a stalled CPU, not from work. */
#define MAX_DEBT_NS (100 * NSEC_PER_MSEC)

/*
 * The scheduler's count has all that the thread does, its waking too, and none of
 * the time in which it waits for a lock or for hardware.
 */
void pinna_budget_keep(struct pinna_budget *budget)
{
	u64 wall_ns = ktime_get_ns();
	u64 cpu_ns = READ_ONCE(current->se.sum_exec_runtime);
	s64 earned_ns = div_u64(wall_ns - budget->wall_ns, 5) * 4;
	s64 spent_ns = cpu_ns - budget->cpu_ns;

	budget->credit_ns = clamp_t(s64,
				    budget->credit_ns + earned_ns - spent_ns,
				    -MAX_DEBT_NS, MAX_CREDIT_NS);
	budget->wall_ns = wall_ns;
	budget->cpu_ns = cpu_ns;
	if (budget->credit_ns < 0)
		usleep_range(NAP_US, NAP_US + NAP_US / 8);
	else
		cond_resched();
}
