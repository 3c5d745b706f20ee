// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Usage: stress PART AMOUNT SEED
 *
 * The amount is seconds for "chaos" and "hog", and tries for "ioctls" and "race". For "faults"
 * and "probe" it is the step from one fault to the next. Each part ends by checking that the
 * card still plays every frame.
 */
#include <signal.h>
#include <sys/wait.h>
#include <time.h>

#include "stress.h"

/* The first two keep sound flowing while another process sends ioctls. */
static void (*const trades[])(void) = {
	abuse_player, abuse_recorder, abuse_player, abuse_ioctls,
	abuse_ioctls, abuse_controls, abuse_caller, abuse_caller,
};

#define WORKERS ((int)(sizeof(trades) / sizeof(*trades)))

static pid_t workers[WORKERS];

/* The longest that a worker waits between two lives. */
static long pause_us = 100000;

static void hire(int worker)
{
	long seed = random();

	workers[worker] = MUST(fork());
	if (workers[worker])
		return;
	srandom(seed);
	for (;;) {
		trades[worker]();
		usleep(below(pause_us));
	}
}

/* Nothing but the signal may have ended it. */
static void fire(int worker)
{
	int status;

	kill(workers[worker], SIGKILL);
	MUST(waitpid(workers[worker], &status, 0));
	if (WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL)
		return;
	fprintf(stderr, "# worker %d: %s (status %#x)\n", worker,
		WEXITSTATUS(status) == EXIT_TOO_LOUD ?
			"heard sound over the ceiling" :
			"died",
		status);
	exit(EXIT_FAILURE);
}

static void replace_one(void)
{
	int worker = (int)below(WORKERS);

	usleep(below(600000));
	fire(worker);
	hire(worker);
}

/* A route into a Pinna card counts as a program that has it open. */
static void dismiss(int count)
{
	for (int i = 0; i < count; i++)
		fire(i);
	card_select("Second");
	MUST(card_ioctl(PINNA_IOCTL_UNROUTE, NULL));
	card_select("Pinna");
	MUST(card_ioctl(PINNA_IOCTL_UNROUTE, NULL));
}

/* An unbind waits for the card's users, so they go on being killed meanwhile. */
static void rebind(void)
{
	pid_t child = MUST(fork());
	int status;

	if (!child)
		_exit(sysfs_write(DRIVER "unbind", DEVICE) ||
		      sysfs_write(DRIVER "bind", DEVICE));
	while (!MUST(waitpid(child, &status, WNOHANG)))
		replace_one();
	MUST(-status);
}

static void reload(void)
{
	dismiss(WORKERS);
	MUST(-system(
		"rmmod snd-pinna && modprobe snd-pinna enable=1,1 id=Pinna,Second"));
	for (int i = 0; i < WORKERS; i++)
		hire(i);
}

static void run_chaos(long seconds)
{
	void (*const upheavals[])(void) = { rebind, machine_suspend, reload };
	time_t end = time(NULL) + seconds;
	long round;

	for (int i = 0; i < WORKERS; i++)
		hire(i);
	for (round = 0; round < 3 || time(NULL) < end; round++) {
		for (long kills = 5 + below(15); kills; kills--)
			replace_one();
		upheavals[round % 3]();
	}
	dismiss(WORKERS);
	printf("# chaos: %ld unbinds, suspends and reloads\n", round);
}

static void run_ioctls(long count)
{
	long accepted = 0;
	int hwdep;

	/* So that the card is idle at times, which is when its rate can change. */
	pause_us = 4000000;
	hire(0);
	hire(1);
	hwdep = card_hwdep(O_RDWR);
	for (long i = 0; i < count; i++)
		accepted += request_any(hwdep, 400);
	close(hwdep);
	dismiss(2);
	printf("# ioctls: %ld of %ld accepted\n", accepted, count);
	MUST(accepted > count / 10 && accepted < count ? 0 : -EPROTO);
}

static void ignore(const char *file, int line, const char *function, int err,
		   const char *format, ...)
{
	(void)file, (void)line, (void)function, (void)err, (void)format;
}

static const struct {
	const char *name;
	void (*run)(long amount);
} parts[] = {
	{ "chaos", run_chaos },	      { "ioctls", run_ioctls },
	{ "hog", hog_the_thread },    { "faults", faults_in_use },
	{ "probe", faults_in_probe }, { "race", race_start_and_free },
};

int main(int argc, char **argv)
{
	long amount = argc == 4 ? strtol(argv[2], NULL, 10) : 0;

	setbuf(stdout, NULL);
	snd_lib_error_set_handler(ignore);
	for (size_t i = 0; amount > 0 && i < sizeof(parts) / sizeof(*parts);
	     i++) {
		if (strcmp(argv[1], parts[i].name))
			continue;
		srandom(strtol(argv[3], NULL, 10));
		parts[i].run(amount);
		return !card_plays_every_frame();
	}
	fputs("usage: stress chaos|ioctls|hog|race|faults|probe AMOUNT SEED\n",
	      stderr);
	return 2;
}
