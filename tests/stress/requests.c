// SPDX-License-Identifier: GPL-2.0-or-later
/* Random ioctls: each is made valid, at the edges of its limits, and may then be spoilt. */
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "stress.h"

#define MAX_TAPS 9000
#define MAX_VALUES (1 << 16)

/* What a filter may hold: nothing, a little, noise, and the two extremes. */
#define KINDS 5
static int32_t values[KINDS][MAX_VALUES];

static uintptr_t any_taps(void)
{
	for (long i = values[3][0] ? MAX_VALUES : 0; i < MAX_VALUES; i++) {
		values[1][i] = (int32_t)below(1 << 16);
		values[2][i] = (int32_t)(random() << 1);
		values[3][i] = INT32_MAX;
		values[4][i] = INT32_MIN;
	}
	return (uintptr_t)values[below(KINDS)];
}

static int call(int hwdep, unsigned long request, void *argument, size_t size)
{
	uint32_t *words = argument;

	for (long faults = PICK(0, 0, 1, 1, 3); faults; faults--)
		words[below(below(2) && size > 64 ? 16 : (long)size / 4)] =
			PICK(0, 1, 65, 4097, INT32_MAX, INT32_MIN, -1,
			     random());
	return ioctl(hwdep, request, argument);
}

static void fill_drc(struct pinna_drc *drc)
{
	drc->bands = 1 + below(PINNA_MAX_BANDS);
	drc->flags = below(2);
	drc->makeup_cdb = PICK(0, 2400);
	for (uint32_t i = 0; i < drc->bands; i++) {
		uint32_t top = i + 1 < drc->bands ? 20 + i * PICK(3600, 3601) :
						    0;

		drc->band[i] = (struct pinna_band){
			.top_hz = { top, top },
			.threshold_cdb = (int32_t)PICK(-9000, -2000, 0),
			.ratio_percent = PICK(100, 10000),
			.attack_us = PICK(100, 1000000),
			.release_us = PICK(1000, 10000000),
		};
	}
}

/* Large filters are few, since each takes an emulated debug kernel a second. */
static int load(int hwdep, const struct pinna_status *status)
{
	bool large = !below(64);
	struct pinna_load load = {
		.size = sizeof(load),
		.version = PINNA_ABI_VERSION,
		.rate = status->rate,
		.block_frames = large ? PICK(32, 256, 1024) :
					PICK(0, 0, 32, 128),
		.inputs = large ? PICK(2, 6, 64) : PICK(1, 2, 2, 3),
		.frac_bits = PICK(16, 24, 31, 40, 48),
		.data = any_taps(),
	};
	long room = MAX_VALUES / (2 * PINNA_EARS * load.inputs);

	load.taps = 1 + below(large ? MAX_TAPS : PICK(16, 16, 100, 300)) % room;
	for (uint32_t i = 0; i < load.inputs; i++)
		load.slot[i] = load.inputs > 8 ? PINNA_SLOT_FEED + i : i;
	if (!below(4))
		load.swing = (struct pinna_swing){
			.taps = 1 + below(load.taps),
			.period_frames =
				PICK(256, 4800, PINNA_MAX_SWING_FRAMES),
			.fade_frames = PICK(1, 256),
			.shape = below(PINNA_SWING_SHAPES),
			.boost = PICK(0, PINNA_MAX_SWING_BOOST),
		};
	if (below(2))
		fill_drc(&load.drc);
	load.data_bytes = sizeof(int32_t) * PINNA_EARS * load.inputs *
			  (load.taps + load.swing.taps);
	return call(hwdep, PINNA_IOCTL_LOAD, &load, sizeof(load));
}

static int update(int hwdep, const struct pinna_status *status)
{
	struct pinna_update update = {
		.size = sizeof(update),
		.taps = below(status->taps + 1),
		.loads = status->loads,
		.data = any_taps(),
	};

	update.data_bytes = sizeof(int32_t) * PINNA_EARS * status->inputs *
			    update.taps *
			    (status->flags & PINNA_STATUS_SWINGING ? 2 : 1);
	return call(hwdep, PINNA_IOCTL_UPDATE, &update, sizeof(update));
}

/* Closing the PCM the usual way undoes its set-up under the module's feet. */
static int route(int hwdep, const struct pinna_status *status)
{
	snd_pcm_t *pcm = stream_open_any(below(2) ? "hw:Intel" : any_card(),
					 SND_PCM_STREAM_PLAYBACK, status->rate);
	struct pinna_route route = { .size = sizeof(route) };
	struct pollfd poller = { .fd = (int)below(8) };
	int err;

	if (pcm)
		snd_pcm_poll_descriptors(pcm, &poller, 1);
	route.fd = poller.fd;
	err = call(hwdep, PINNA_IOCTL_ROUTE, &route, sizeof(route));
	if (pcm && below(2))
		close(poller.fd);
	if (pcm)
		snd_pcm_close(pcm);
	return err;
}

bool request_any(int hwdep, long route_odds)
{
	struct pinna_rate rate = { .size = sizeof(rate),
				   .rate = PICK(RATE, RATE, RATE, 44100,
						192000) };
	struct pinna_status status = { .size = sizeof(status) };

	if (ioctl(hwdep, PINNA_IOCTL_STATUS, &status))
		return false;
	if (!below(route_odds))
		return !route(hwdep, &status);
	switch (below(40)) {
	case 0 ... 1:
		return !call(hwdep, PINNA_IOCTL_SET_RATE, &rate, sizeof(rate));
	case 2 ... 8:
		return !ioctl(hwdep, PINNA_IOCTL_STATUS + below(11),
			      PICK(0, 1, -1));
	case 9 ... 12:
		return !call(hwdep, PINNA_IOCTL_STATUS, &status,
			     sizeof(status));
	case 13 ... 26:
		return !update(hwdep, &status);
	default:
		return !load(hwdep, &status);
	}
}

static int open_any(void)
{
	int number = snd_card_get_index(any_card() + strlen("hw:"));
	char path[32];

	snprintf(path, sizeof(path), "/dev/snd/hwC%dD0", number);
	return open(path, O_RDWR);
}

void abuse_ioctls(void)
{
	int hwdep = open_any();

	for (long count = below(20); hwdep >= 0 && count; count--) {
		request_any(hwdep, 20);
		usleep(below(20000));
	}
	close(hwdep);
}

/* Whatever goes in, nothing over the ceiling may come out. */
static void step(int hwdep)
{
	static int32_t out[PINNA_MAX_STEP_FRAMES * PINNA_EARS];
	struct pinna_status status = { .size = sizeof(status) };
	struct pinna_step step = {
		.size = sizeof(step),
		.frames = PICK(1, 64, 64, 256, 941, 2048),
		.channels = PICK(1, 2, 8, PINNA_MAX_STEP_CHANNELS),
		.in = below(20) ? any_taps() : 1,
		.out = below(20) ? (uintptr_t)out : 1,
		.delay_frames = PICK(0, 4800, PINNA_MAX_DELAY_FRAMES),
	};

	ioctl(hwdep, PINNA_IOCTL_STATUS, &status);
	step.rate = status.rate;
	for (uint32_t i = 0; i < step.channels; i++)
		step.slot[i] = below(PINNA_SLOT_SPEAKERS);
	if (ioctl(hwdep, PINNA_IOCTL_STEP, &step))
		return;
	for (uint32_t i = 0; i < step.frames * PINNA_EARS; i++)
		if (labs(out[i]) > CEILING)
			_exit(EXIT_TOO_LOUD);
}

/* Two processes race on one attached file. Each rests and stalls, and one is killed. */
void abuse_caller(void)
{
	struct pinna_attach attach = { .size = sizeof(attach) };
	int hwdep = open_any(), status;
	pid_t parent = getpid(), twin = MUST(fork());

	if (!twin && (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != parent))
		_exit(0);
	srandom(random() + !twin);
	for (long count = below(40); !twin || count; count--) {
		if (!below(8))
			call(hwdep, PINNA_IOCTL_ATTACH, &attach,
			     sizeof(attach));
		attach = (struct pinna_attach){ .size = sizeof(attach),
						.flags = below(4) };
		step(hwdep);
		usleep(below(below(30) ? 20000 : 500000));
	}
	kill(twin, SIGKILL);
	MUST(waitpid(twin, &status, 0));
	if (WIFEXITED(status))
		_exit(WEXITSTATUS(status));
	close(hwdep);
}
