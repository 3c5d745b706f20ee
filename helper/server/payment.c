// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/error.h"
#include "server/payment.h"

#define POLL_MS 20
#define OUR_PREFIX "PINNA_"

/**
 * struct child - the running command
 * @pid: also that of its process group
 * @status: as from waitpid()
 * @said: the start of its standard output
 */
struct child {
	pid_t pid;
	int status;
	char said[200];
};

/* The server's environment, with @ours in place of any of Pinna's own. */
static char **make_environment(char *const ours[2])
{
	size_t count = 0, used = 2;
	char **list;

	while (environ[count])
		count++;
	list = alloc_array(char *, count + 3);
	if (!list)
		return NULL;
	memcpy(list, ours, 2 * sizeof(*list));
	for (size_t i = 0; i < count; i++)
		if (strncmp(environ[i], OUR_PREFIX, strlen(OUR_PREFIX)) != 0)
			list[used++] = environ[i];
	return list;
}

/* It inherits no connection, and none of the server's ways with signals. */
static int spawn(struct child *child, const struct payment *payment,
		 char *const *environment, int output)
{
	const char *argv[OPTION_MAX_TEXTS + 2] = { payment->program };
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t signals;
	int code;

	memcpy(argv + 1, payment->arguments.text,
	       payment->arguments.count * sizeof(*argv));
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null",
					 O_RDONLY, 0);
	posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
	posix_spawnattr_init(&attributes);
	sigemptyset(&signals);
	posix_spawnattr_setsigmask(&attributes, &signals);
	sigfillset(&signals);
	posix_spawnattr_setsigdefault(&attributes, &signals);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP |
						      POSIX_SPAWN_SETSIGMASK |
						      POSIX_SPAWN_SETSIGDEF);
	code = posix_spawn(&child->pid, payment->program, &files, &attributes,
			   (char *const *)argv, environment);
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);
	if (code)
		return failure(
			code,
			"the payment command cannot be run (%s); tell the operator",
			strerror(code));
	return 0;
}

/* Takes all that it says, so that it never blocks, and keeps the start. */
static void listen_to(struct child *child, int from, int wait_ms)
{
	size_t used = strlen(child->said);
	struct pollfd ready = { .fd = from, .events = POLLIN };
	char piece[4096];
	ssize_t got;

	if (poll(&ready, 1, wait_ms) <= 0)
		return;
	got = read(from, piece, sizeof(piece));
	if (got > 0)
		memcpy(child->said + used, piece,
		       min_t(size_t, got, sizeof(child->said) - 1 - used));
}

static bool ends_in_time(struct child *child, int from, u32 timeout_s)
{
	double deadline = clock_now_s() + timeout_s;

	while (clock_now_s() < deadline) {
		if (waitpid(child->pid, &child->status, WNOHANG) ==
		    child->pid) {
			listen_to(child, from, 0);
			return true;
		}
		listen_to(child, from, POLL_MS);
	}
	kill(-child->pid, SIGKILL);
	waitpid(child->pid, NULL, 0);
	return false;
}

static int judge(struct child *child)
{
	child->said[strcspn(child->said, "\r\n")] = '\0';
	if (!child->status)
		return 0;
	if (!WIFEXITED(child->status))
		return failure(
			EIO,
			"the payment command died of signal %d; nothing was stored",
			WTERMSIG(child->status));
	return failure(EIO,
		       "the payment failed (%s, status %d); nothing was stored",
		       *child->said ? child->said : "no reason given",
		       WEXITSTATUS(child->status));
}

static int run(const struct payment *payment, char *const *environment)
{
	int from __free(close) = -1;
	int to __free(close) = -1;
	struct child child = { 0 };
	int ends[2], err;

	if (pipe2(ends, O_CLOEXEC))
		return failure_errno("the payment command", "make a pipe");
	from = ends[0];
	to = ends[1];
	err = spawn(&child, payment, environment, to);
	if (err)
		return err;
	if (!ends_in_time(&child, from, payment->timeout_s))
		return failure(
			ETIMEDOUT,
			"the payment did not finish within %u s; nothing was stored, and trying again is safe",
			payment->timeout_s);
	return judge(&child);
}

int payment_run(const struct payment *payment, const char *listener,
		const char *key)
{
	char *who __free(free) =
		alloc_printf(OUR_PREFIX "LISTENER=%s", listener);
	char *which __free(free) =
		alloc_printf(OUR_PREFIX "IDEMPOTENCY_KEY=%s", key);
	char **environment __free(free) =
		who && which ? make_environment((char *[]){ who, which }) :
			       NULL;

	return environment ? run(payment, environment) : -ENOMEM;
}
