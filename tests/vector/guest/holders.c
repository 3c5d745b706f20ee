// SPDX-License-Identifier: GPL-2.0-or-later
/* The other programs. The guest has one CPU, so the card's thread must take it from them. */
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "guest.h"

/* Enough that a holder spends most of its time outside the kernel. */
#define CHECKS_PER_STATUS 16

/*
 * Linux 6.1 lets equal holders take turns whenever the card's thread sleeps, so that
 * hardly any would resume straight after it.
 */
#define NICE_STEP 5

static void hold(volatile struct holders *holders, int self, int hwdep)
{
	struct pinna_status status = card_status(hwdep);
	struct registers pattern;

	MUST(setpriority(PRIO_PROCESS, 0, self * NICE_STEP));
	registers_fill(&pattern, getpid());
	while (!holders->stop) {
		uint64_t frames = status.frames;

		holders->latest = self;
		for (int i = 0; i < CHECKS_PER_STATUS; i++)
			if (!registers_hold(&pattern))
				holders->spoilt[self] = true;
		/* Not card_status(), whose copying may go through the C library. */
		MUST(ioctl(hwdep, PINNA_IOCTL_STATUS, &status));
		if (status.frames != frames && holders->latest == self)
			holders->preempted[self]++;
	}
	_exit(0);
}

volatile struct holders *holders_start(int hwdep)
{
	struct holders *holders = mmap(NULL, sizeof(*holders),
				       PROT_READ | PROT_WRITE,
				       MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	MUST(holders == MAP_FAILED ? -1 : 0);
	for (int i = 0; i < HOLDERS; i++)
		if (!MUST(fork()))
			hold(holders, i, hwdep);
	return holders;
}

struct holders holders_stop(volatile struct holders *holders)
{
	struct holders result;
	int status;

	holders->stop = true;
	for (int i = 0; i < HOLDERS; i++) {
		MUST(wait(&status));
		MUST(WIFEXITED(status) ? 0 : -1);
	}
	result = *holders;
	munmap((void *)holders, sizeof(*holders));
	return result;
}
