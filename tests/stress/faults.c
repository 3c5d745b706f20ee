// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The kernel's fail-nth, at every allocation and user copy that a call makes. Needs the
 * debug kernel.
 */
#include <sys/ioctl.h>

#include "raw_pcm.h"
#include "stress.h"

#define FAIL_NTH "/proc/thread-self/fail-nth"
#define DEBUGFS "/sys/kernel/debug/"

#define TAPS 600

static int counter;
static long stride, nth;
static bool struck;

static void arm(void)
{
	char text[24];

	MUST(pwrite(counter, text, snprintf(text, sizeof(text), "%ld", nth),
		    0));
}

/* Notes whether the call got as far as the fault, and passes its @result on. */
static long disarm(long result)
{
	char left[24] = "";

	/* A fault that is still to come may strike one of these two. */
	struck = pread(counter, left, sizeof(left) - 1, 0) > 0 && *left == '0';
	while (pwrite(counter, "0", 1, 0) < 0)
		;
	return result;
}

#define FAULTY(call) (arm(), disarm(call))

/* Each of these makes its call once, and returns whether it worked. */

static bool try_probe(void)
{
	int bind = MUST(open(DRIVER "bind", O_WRONLY));
	bool worked = FAULTY(write(bind, DEVICE, strlen(DEVICE))) > 0;

	close(bind);
	if (worked)
		MUST(sysfs_write(DRIVER "unbind", DEVICE));
	MUST(access("/proc/asound/Pinna", F_OK) ? 0 : -EEXIST);
	return worked;
}

static const char *pcm_path(int card, const char *device)
{
	static char path[32];

	snprintf(path, sizeof(path), "/dev/snd/pcmC%dD%s", card, device);
	return path;
}

static const struct raw_pcm_shape stereo = { .channels = 2,
					     .period_frames = 256,
					     .periods = 4 };

static bool try_open(const char *device)
{
	const char *path = pcm_path(card_number(), device);

	return !close(FAULTY(raw_pcm_open(path, &stereo)));
}

static bool try_playback(void)
{
	return try_open("0p");
}

static bool try_capture(void)
{
	return try_open("0c");
}

static bool faulty_ioctl(unsigned long request, void *argument)
{
	int hwdep = card_hwdep(O_RDWR);
	bool worked = !FAULTY(ioctl(hwdep, request, argument));

	close(hwdep);
	return worked;
}

static bool try_load(void)
{
	struct pinna_load load = filter_stereo(TAPS);
	uint64_t loads = card_status().loads;
	bool worked = faulty_ioctl(PINNA_IOCTL_LOAD, &load);

	MUST(card_status().loads == loads + worked ? 0 : -EPROTO);
	return worked;
}

static bool try_update(void)
{
	struct pinna_status before = card_status();
	struct pinna_load load = filter_stereo(TAPS);
	struct pinna_update update = { .size = sizeof(update),
				       .taps = TAPS,
				       .loads = before.loads,
				       .data = load.data,
				       .data_bytes = load.data_bytes };
	bool worked = faulty_ioctl(PINNA_IOCTL_UPDATE, &update);

	MUST(card_status().updates == before.updates + worked ? 0 : -EPROTO);
	return worked;
}

static bool try_rate(void)
{
	uint32_t before = card_status().rate;
	struct pinna_rate rate = { .size = sizeof(rate),
				   .rate = before == RATE ? 44100 : RATE };
	bool worked = faulty_ioctl(PINNA_IOCTL_SET_RATE, &rate);

	MUST(card_status().rate == (worked ? rate.rate : before) ? 0 : -EPROTO);
	return worked;
}

static bool try_route(void)
{
	const char *path = pcm_path(snd_card_get_index("Second"), "0p");
	struct pinna_route route = { .size = sizeof(route),
				     .fd = MUST(raw_pcm_open(path, &stereo)) };
	bool worked = faulty_ioctl(PINNA_IOCTL_ROUTE, &route);

	MUST(!!(card_status().flags & PINNA_STATUS_ROUTED) == worked ? 0 :
								       -EPROTO);
	MUST(card_ioctl(PINNA_IOCTL_UNROUTE, NULL));
	close(route.fd);
	return worked;
}

/* tests/vm/run --faults overlooks failed allocations only between these marks. */
static void mark(const char *line)
{
	int log = MUST(open("/dev/kmsg", O_WRONLY));

	MUST(write(log, line, strlen(line)));
	close(log);
}

/* The kernel survives some faults by other means, but not all. */
static void exhaust(const char *name, bool (*try)(void))
{
	long faults = 0, refusals = 0;
	bool worked;

	mark("<4>faults begin\n");
	for (nth = 1 + below(stride); worked = try(), struck; nth += stride) {
		faults++;
		refusals += !worked;
	}
	mark("<4>faults end\n");
	printf("# %s: %ld faults, %ld refusals\n", name, faults, refusals);
	MUST(worked && refusals ? 0 : -ENOTSUP);
}

static void prepare(long step)
{
	static const char *const switches[] = {
		DEBUGFS "failslab/ignore-gfp-wait",
		DEBUGFS "failslab/verbose",
		DEBUGFS "fail_page_alloc/ignore-gfp-wait",
		DEBUGFS "fail_page_alloc/min-order",
		DEBUGFS "fail_page_alloc/verbose",
		DEBUGFS "fail_usercopy/verbose",
	};

	for (size_t i = 0; i < sizeof(switches) / sizeof(*switches); i++)
		MUST(sysfs_write(switches[i], "0"));
	counter = MUST(open(FAIL_NTH, O_RDWR));
	stride = step;
}

void faults_in_use(long step)
{
	prepare(step);
	card_reset();
	exhaust("playback", try_playback);
	exhaust("capture", try_capture);
	exhaust("load", try_load);
	exhaust("update", try_update);
	exhaust("route", try_route);
	exhaust("rate", try_rate);
}

void faults_in_probe(long step)
{
	prepare(step);
	MUST(sysfs_write(DRIVER "unbind", DEVICE));
	exhaust("probe", try_probe);
	MUST(sysfs_write(DRIVER "bind", DEVICE));
}
