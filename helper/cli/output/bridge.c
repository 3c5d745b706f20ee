// SPDX-License-Identifier: GPL-2.0-or-later
#include <sched.h>
#include <signal.h>

#include "base/clock.h"
#include "card/bridge.h"
#include "cli/command.h"

/* Below sound servers and the card's own thread. */
#define PRIORITY 5

/* How long a plugin may hold up the exit. */
#define GRACE_S 5

struct bridge_args {
	const char *card;
	u32 buffer_ms;
	u32 report_s;
	bool wait;
};

static const struct option_spec options[] = {
	CARD_OPTION(struct bridge_args),
	INTEGER_OPTION(struct bridge_args, "buffer", buffer_ms, "MS",
		       "the sound to keep in hand", .fallback = "60", .min = 8,
		       .max = 1000),
	INTEGER_OPTION(struct bridge_args, "report", report_s, "SECONDS",
		       "print latency, pitch and xruns so often", .min = 1,
		       .max = 86400),
	FLAG_OPTION(struct bridge_args, "wait", wait,
		    "wait for a device that is not there yet"),
	{ 0 },
};

static volatile sig_atomic_t stop_asked, report_asked;

static void note_signal(int number)
{
	if (number == SIGUSR1) {
		report_asked = 1;
		return;
	}
	stop_asked = 1;
	alarm(GRACE_S);
}

static void catch_signals(void)
{
	static const int numbers[] = { SIGINT, SIGTERM, SIGQUIT, SIGUSR1 };
	const struct sigaction action = { .sa_handler = note_signal,
					  .sa_flags = SA_RESTART };

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		sigaction(numbers[i], &action, NULL);
	/* Under nohup it stays ignored. */
	if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
	/* The sound outlasts whoever reads the reports. */
	signal(SIGPIPE, SIG_IGN);
}

/* Most users may not, and the default buffer does without. */
static void ask_for_real_time(void)
{
	const struct sched_param param = { .sched_priority = PRIORITY };

	sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &param);
}

static void report(const struct bridge *bridge)
{
	if (bridge->sink.pcm)
		printf("playing: latency %.1f ms, pitch %+ld ppm, drift %+.0f ppm, ",
		       1000.0 * (double)bridge->latency_frames / bridge->rate,
		       bridge->pitch.value - PITCH_UNITY,
		       bridge->drift.offset_ppm);
	else
		printf("waiting: ");
	printf("xruns %llu\n", (unsigned long long)bridge->xruns);
	fflush(stdout);
}

static int keep_playing(struct bridge *bridge, u32 report_s)
{
	double reported_s = clock_now_s();
	int err = 0;

	while (!err && !stop_asked) {
		if (report_asked ||
		    (report_s && clock_now_s() >= reported_s + report_s)) {
			report_asked = 0;
			reported_s = clock_now_s();
			report(bridge);
		}
		err = bridge_step(bridge);
	}
	return err;
}

static int run(const struct invocation *call)
{
	const struct bridge_args *args = call->args;
	struct card card __free(card) = { 0 };
	struct bridge bridge __free(bridge) = { 0 };
	int err = card_open(&card, args->card, CARD_READ);

	if (err)
		return err;
	catch_signals();
	ask_for_real_time();
	err = bridge_open(&bridge, &card, call->operand[0], args->buffer_ms,
			  args->wait);
	return err ? err : keep_playing(&bridge, args->report_s);
}

DEFINE_COMMAND(bridge) = {
	.name = "bridge",
	.group = COMMANDS_OUTPUT,
	.summary = "carry the sound to Bluetooth or any ALSA device",
	.usage = "[OPTIONS] DEVICE",
	.description =
		"Plays the card's sound on DEVICE, any name from aplay -L, until it is stopped.\n"
		"The card follows the device's clock, so nothing drifts or is resampled.\n"
		"SIGUSR1 prints the latency, the pitch and the xruns.",
	.example = "pinna bridge bluealsa --buffer 100",
	.options = options,
	.args_bytes = sizeof(struct bridge_args),
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
