// SPDX-License-Identifier: GPL-2.0-or-later
/* The kernel's fail-nth, at every allocation that a call makes. Needs the debug kernel. */
#include <sys/ioctl.h>

#include "stress.h"

#define FAIL_NTH "/proc/thread-self/fail-nth"
#define DEBUGFS "/sys/kernel/debug/"

static int counter, target;

static void arm(long nth)
{
	char text[24];

	MUST(pwrite(counter, text, snprintf(text, sizeof(text), "%ld", nth),
		    0));
}

/* Returns whether the call got as far as the fault. */
static bool disarm(void)
{
	char left[24] = "";
	/* A fault that is still to come may strike one of these two. */
	bool struck = pread(counter, left, sizeof(left) - 1, 0) > 0 &&
		      *left == '0';

	if (pwrite(counter, "0", 1, 0) < 0)
		arm(0);
	return struck;
}

static bool try_probe(long nth)
{
	bool struck;
	int err;

	arm(nth);
	err = write(target, DEVICE, strlen(DEVICE)) < 0;
	struck = disarm();
	if (!err)
		MUST(sysfs_write(DRIVER "unbind", DEVICE));
	return struck;
}

static bool try_open(long nth)
{
	snd_pcm_t *pcm;
	bool struck;

	srandom(1);
	arm(nth);
	pcm = stream_open_any("hw:Pinna", SND_PCM_STREAM_PLAYBACK, RATE);
	struck = disarm();
	if (pcm)
		snd_pcm_close(pcm);
	return struck;
}

static bool try_upload(long nth)
{
	struct pinna_load load = filter_stereo(600);
	uint64_t loads = card_status().loads;
	bool struck;
	int err;

	arm(nth);
	err = ioctl(target, PINNA_IOCTL_LOAD, &load);
	struck = disarm();
	MUST(card_status().loads == loads + !err ? 0 : -EPROTO);
	return struck;
}

static void exhaust(const char *name, bool (*try)(long nth))
{
	long nth = 1;

	while (try(nth))
		nth++;
	MUST(nth > 1 ? 0 : -ENOTSUP);
	printf("# %s: %ld faults\n", name, nth - 1);
}

static void prepare(void)
{
	static const char *const switches[] = {
		DEBUGFS "failslab/ignore-gfp-wait",
		DEBUGFS "failslab/verbose",
		DEBUGFS "fail_page_alloc/verbose",
		DEBUGFS "fail_usercopy/verbose",
	};

	for (size_t i = 0; i < sizeof(switches) / sizeof(*switches); i++)
		MUST(sysfs_write(switches[i], "0"));
	counter = MUST(open(FAIL_NTH, O_RDWR));
}

void faults_in_use(void)
{
	prepare();
	card_reset();
	target = card_hwdep(O_RDWR);
	exhaust("upload", try_upload);
	close(target);
	exhaust("open", try_open);
}

void faults_in_probe(void)
{
	prepare();
	MUST(sysfs_write(DRIVER "unbind", DEVICE));
	target = MUST(open(DRIVER "bind", O_WRONLY));
	exhaust("probe", try_probe);
	MUST(sysfs_write(DRIVER "bind", DEVICE));
}
