// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/output.h"
#include "base/home.h"
#include "desktop/link_process.h"
#include "io/state.h"

#define STEP_US 20000
#define WAIT_STEPS 1000

#define UNIT                                                         \
	"# Written by pinna setup; pinna setup --undo removes it.\n" \
	"[Unit]\n"                                                   \
	"Description=Pinna's link to the headphones\n"               \
	"ConditionFileIsExecutable=%1$s\n"                           \
	"StartLimitIntervalSec=0\n\n"                                \
	"[Service]\n"                                                \
	"ExecStart=\"%1$s\" link --card %2$s\n"                      \
	"Restart=always\n"                                           \
	"RestartSec=1\n\n"                                           \
	"[Install]\n"                                                \
	"WantedBy=default.target\n"

#define ENTRY                                                        \
	"# Written by pinna setup; pinna setup --undo removes it.\n" \
	"[Desktop Entry]\n"                                          \
	"Type=Application\n"                                         \
	"Name=Pinna's link to the headphones\n"                      \
	"TryExec=%1$s\n"                                             \
	"Exec=\"%1$s\" link --card %2$s\n"

/* What either format would take for more than text. */
#define SPECIAL "\"'`$%\\\n\r\t"

enum login_file {
	UNIT_FILE,
	UNIT_LINK,
	ENTRY_FILE,
	LOGIN_FILES
};

static int open_lock(int *fd, const char *card_id)
{
	char *path __free(free) = NULL;
	int err = state_path(&path, card_id, "link.lock");

	if (err)
		return err;
	*fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	return *fd < 0 ? failure_errno(path, "open") : 0;
}

/* The kernel names the holder, so no stale number is ever signalled. */
static pid_t lock_holder(int fd)
{
	struct flock lock = { .l_type = F_WRLCK };

	return fcntl(fd, F_GETLK, &lock) || lock.l_type == F_UNLCK ? 0 :
								     lock.l_pid;
}

int link_process_become(const char *card_id)
{
	struct flock lock = { .l_type = F_WRLCK };
	int fd = -1;
	int err = open_lock(&fd, card_id);

	if (err || !fcntl(fd, F_SETLK, &lock))
		return err;
	close(fd);
	return failure(EALREADY, "hw:%s: its link runs already", card_id);
}

static int own_path(char **path)
{
	*path = realpath("/proc/self/exe", NULL);
	return *path ? 0 : failure_errno("/proc/self/exe", "resolve");
}

static bool has_systemd(void)
{
	return home_runtime_has("systemd/private");
}

/* Returns whether systemctl did @verb; to the card's unit, unless @card_id is NULL. */
static bool systemctl(const char *verb, const char *card_id)
{
	char unit[64];
	const char *argv[] = { "systemctl", "--user", verb,
			       card_id ? unit : NULL, NULL };
	posix_spawn_file_actions_t files;
	int code, status = 0;
	pid_t pid;

	if (!has_systemd())
		return false;
	snprintf(unit, sizeof(unit), "pinna-link-%s.service",
		 card_id ? card_id : "");
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, 2, "/dev/null", O_WRONLY, 0);
	code = posix_spawnp(&pid, argv[0], &files, NULL, (char **)argv,
			    environ);
	posix_spawn_file_actions_destroy(&files);
	return !code && waitpid(pid, &status, 0) == pid && !status;
}

static int spawn(pid_t *pid, const char *program, const char *card_id,
		 const char *log)
{
	const char *argv[] = { program, "link", "--card", card_id, NULL };
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	int code;

	posix_spawnattr_init(&attributes);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addchdir_np(&files, "/");
	posix_spawn_file_actions_addopen(&files, 0, "/dev/null", O_RDONLY, 0);
	posix_spawn_file_actions_addopen(&files, 1, log,
					 O_WRONLY | O_CREAT | O_TRUNC, 0600);
	posix_spawn_file_actions_adddup2(&files, 1, 2);
	code = posix_spawn(pid, program, &files, &attributes, (char **)argv,
			   environ);
	posix_spawn_file_actions_destroy(&files);
	posix_spawnattr_destroy(&attributes);
	errno = code;
	return code ? failure_errno(program, "start") : 0;
}

int link_process_start(const char *card_id)
{
	char *program __free(free) = NULL;
	char *log __free(free) = NULL;
	int fd __free(close) = -1;
	int err = open_lock(&fd, card_id);
	bool as_unit = !err && systemctl("daemon-reload", NULL) &&
		       systemctl("start", card_id);
	pid_t pid = 0;

	if (!err)
		err = own_path(&program);
	if (!err)
		err = state_path(&log, card_id, "link.log");
	if (!err && !as_unit)
		err = spawn(&pid, program, card_id, log);
	if (err)
		return err;
	for (int i = 0;
	     i < WAIT_STEPS && (as_unit || !waitpid(pid, NULL, WNOHANG)); i++) {
		if (lock_holder(fd))
			return 0;
		usleep(STEP_US);
	}
	return failure(ECHILD, "pinna link: it did not start; see %s",
		       as_unit ? "journalctl --user -e" : log);
}

bool link_process_runs(const char *card_id)
{
	int fd __free(close) = -1;

	return !open_lock(&fd, card_id) && lock_holder(fd);
}

/* systemd would start a link again that was only killed. */
int link_process_stop(const char *card_id)
{
	int fd __free(close) = -1;
	int err = open_lock(&fd, card_id);
	pid_t pid;

	systemctl("stop", card_id);
	pid = err ? 0 : lock_holder(fd);
	if (pid <= 0)
		return err;
	kill(pid, SIGTERM);
	for (int i = 0; i < WAIT_STEPS; i++) {
		if (!lock_holder(fd))
			return 0;
		usleep(STEP_US);
	}
	return failure(EBUSY, "pinna link: process %d does not end; kill it",
		       pid);
}

static int login_path(char **path, enum login_file file, const char *card_id)
{
	static const char *const folder[] = {
		[UNIT_FILE] = "systemd/user",
		[UNIT_LINK] = "systemd/user/default.target.wants",
		[ENTRY_FILE] = "autostart",
	};
	char name[128];

	snprintf(name, sizeof(name), "%s/pinna-link-%s.%s", folder[file],
		 card_id, file == ENTRY_FILE ? "desktop" : "service");
	return home_config_path(path, name);
}

/* What "systemctl enable" would do; the manager reads it when it next starts. */
static int want_unit(const char *unit, const char *card_id)
{
	char *path __free(free) = NULL;
	int err = login_path(&path, UNIT_LINK, card_id);

	if (!err)
		err = file_make_folders(path, 0700);
	if (!err && symlink(unit, path) && errno != EEXIST)
		return failure_errno(path, "make the link");
	return err;
}

int link_process_enable(const char *card_id)
{
	bool as_unit = has_systemd();
	char *program __free(free) = NULL;
	char *path __free(free) = NULL;
	char *text __free(free) = NULL;
	int err = own_path(&program);

	if (err)
		return err;
	if (strpbrk(program, SPECIAL))
		return failure(
			EINVAL,
			"%s: a login cannot start a path with quotes, $, %% or \\; install pinna or move it",
			program);
	text = alloc_printf(as_unit ? UNIT : ENTRY, program, card_id);
	err = text ? login_path(&path, as_unit ? UNIT_FILE : ENTRY_FILE,
				card_id) :
		     -ENOMEM;
	if (!err)
		err = file_make_folders(path, 0700);
	if (!err)
		err = output_write_file(path, text, strlen(text));
	return err || !as_unit ? err : want_unit(path, card_id);
}

int link_process_disable(const char *card_id)
{
	int err = 0;

	for (enum login_file file = 0; !err && file < LOGIN_FILES; file++) {
		char *path __free(free) = NULL;

		err = login_path(&path, file, card_id);
		if (!err)
			err = home_remove(path);
	}
	systemctl("daemon-reload", NULL);
	return err;
}
