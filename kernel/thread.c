// SPDX-License-Identifier: GPL-2.0-or-later
/* The card's real-time thread. It sleeps until some stream's period ends. */
#include <linux/freezer.h>
#include <linux/kthread.h>
#include <linux/sched.h>

#include "card.h"

static void pinna_thread_sleep(struct pinna_card *pinna, ktime_t deadline)
{
	DEFINE_WAIT(wait);

	prepare_to_wait(&pinna->wait, &wait, TASK_IDLE | TASK_FREEZABLE);
	if (!atomic_read(&pinna->kicked) && !kthread_should_stop())
		schedule_hrtimeout(deadline == KTIME_MAX ? NULL : &deadline,
				   HRTIMER_MODE_ABS);
	finish_wait(&pinna->wait, &wait);
	/* Fully ordered, so that the round sees what any kick so far was for. */
	atomic_xchg(&pinna->kicked, 0);
}

static int pinna_thread_main(void *data)
{
	struct pinna_card *pinna = data;
	struct pinna_budget budget = {};

	/* A route's hardware must not be touched while it is suspended. */
	set_freezable();
	while (!kthread_freezable_should_stop(NULL)) {
		ktime_t deadline;

		mutex_lock(&pinna->clock_lock);
		deadline = pinna_round_play(pinna, &budget);
		mutex_unlock(&pinna->clock_lock);
		pinna_budget_keep(&budget);
		pinna_thread_sleep(pinna, deadline);
	}
	return 0;
}

void pinna_thread_kick(struct pinna_card *pinna)
{
	atomic_set_release(&pinna->kicked, 1);
	wake_up(&pinna->wait);
}

int pinna_thread_start(struct pinna_card *pinna)
{
	struct task_struct *thread;

	thread = kthread_run(pinna_thread_main, pinna, "pinna/%d",
			     pinna->card->number);
	if (IS_ERR(thread))
		return PTR_ERR(thread);
	sched_set_fifo(thread);
	pinna->thread = thread;
	return 0;
}

void pinna_thread_stop(struct pinna_card *pinna)
{
	if (pinna->thread)
		kthread_stop(pinna->thread);
}
