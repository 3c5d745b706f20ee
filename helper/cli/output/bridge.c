// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/clock.h"
#include "bridge/bridge.h"
#include "card/sound_output.h"
#include "cli/command.h"
#include "core/switch.h"
#include "cli/terminal.h"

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
	terminal_catch_stop(note_signal, true);
	signal(SIGQUIT, note_signal);
	signal(SIGUSR1, note_signal);
	/* The sound outlasts whoever reads the reports. */
	signal(SIGPIPE, SIG_IGN);
}

static void report(const struct bridge *bridge)
{
	if (bridge->sink.pcm && bridge->asleep)
		printf("idle: ");
	else if (bridge->sink.pcm)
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
		err = bridge_step(bridge, report_s ? 1000 : -1, &stop_asked);
	}
	return err;
}

static int run(const struct invocation *call)
{
	const struct bridge_args *args = call->args;
	struct card card __free(card) = { 0 };
	struct bridge bridge __free(bridge) = { 0 };
	struct sound_output output;
	int err = card_open(&card, args->card, CARD_WRITE);

	if (err)
		return err;
	catch_signals();
	attachment_ask_for_real_time();
	err = bridge_open(&bridge, &card, call->operand[0], args->buffer_ms,
			  args->wait);
	if (err)
		return err;
	sound_output_of_pcm(&output, call->operand[0]);
	switch_output(&card, &output);
	return keep_playing(&bridge, args->report_s);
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
	COMMAND_OPTIONS(options, struct bridge_args),
	.min_operands = 1,
	.max_operands = 1,
	.run = run,
};
