// SPDX-License-Identifier: GPL-2.0-or-later
#include <signal.h>
#include <sys/eventfd.h>

#include "base/error.h"
#include "desktop/switcher.h"

int switcher_open(struct switcher *switcher)
{
	switcher->news =
		(struct pollfd){ .fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
				 .events = POLLIN };
	return switcher->news.fd < 0 ?
		       failure_errno("pinna link", "make an event") :
		       0;
}

void switcher_release(struct switcher *switcher)
{
	if (switcher->busy)
		pthread_join(switcher->thread, NULL);
	if (switcher->news.events && switcher->news.fd >= 0)
		close(switcher->news.fd);
}

static void *work(void *data)
{
	struct switcher *switcher = data;

	switcher->suit(switcher->card_id, &switcher->output);
	eventfd_write(switcher->news.fd, 1);
	return NULL;
}

/* The thread gets no signals, so that they wake the link. */
static void start(struct switcher *switcher)
{
	sigset_t all, before;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	switcher->busy =
		!pthread_create(&switcher->thread, NULL, work, switcher);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (!switcher->busy)
		switcher->suit(switcher->card_id, &switcher->output);
}

bool switcher_is_ready(struct switcher *switcher,
		       const struct sound_output *output)
{
	eventfd_t count;

	if (switcher->busy) {
		if (eventfd_read(switcher->news.fd, &count))
			return false;
		pthread_join(switcher->thread, NULL);
		switcher->busy = false;
	}
	if (output && strcmp(switcher->output.id, output->id) != 0) {
		switcher->output = *output;
		start(switcher);
	}
	return output && !switcher->busy;
}
