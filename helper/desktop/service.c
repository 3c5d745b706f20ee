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
#include "base/text.h"
#include "desktop/service.h"
#include "io/state.h"

#define PANEL_SUFFIX "-panel"
#define STEP_US 20000
#define WAIT_STEPS 1000

#define MAX_WORDS 48

/* Both take the owner, its undoing, the title, the program, the command, the card and the options. */
#define UNIT                                                \
	"# Written by pinna %1$s; pinna %2$s removes it.\n" \
	"[Unit]\n"                                          \
	"Description=Pinna's %3$s\n"                        \
	"ConditionFileIsExecutable=%4$s\n"                  \
	"StartLimitIntervalSec=0\n\n"                       \
	"[Service]\n"                                       \
	"ExecStart=\"%4$s\" %5$s --card %6$s%7$s\n"         \
	"Restart=always\n"                                  \
	"RestartSec=1\n\n"                                  \
	"[Install]\n"                                       \
	"WantedBy=default.target\n"

#define ENTRY                                               \
	"# Written by pinna %1$s; pinna %2$s removes it.\n" \
	"[Desktop Entry]\n"                                 \
	"Type=Application\n"                                \
	"Name=Pinna's %3$s\n"                               \
	"TryExec=%4$s\n"                                    \
	"Exec=\"%4$s\" %5$s --card %6$s%7$s\n"

/* What either format would take for more than text. */
#define SPECIAL "\"'`$%\\\n\r\t"

enum login_file {
	UNIT_FILE,
	UNIT_LINK,
	ENTRY_FILE,
	LOGIN_FILES
};

static int own_file(char **path, const struct service *service,
		    const char *ending)
{
	char name[32];

	snprintf(name, sizeof(name), "%s.%s", service->command, ending);
	return state_path(path, service->card_id, name);
}

static int open_lock(int *fd, const struct service *service)
{
	char *path __free(free) = NULL;
	int err = own_file(&path, service, "lock");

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

int service_become(const struct service *service)
{
	struct flock lock = { .l_type = F_WRLCK };
	int fd = -1;
	int err = open_lock(&fd, service);

	if (err || !fcntl(fd, F_SETLK, &lock))
		return err;
	close(fd);
	return failure(EALREADY, "hw:%s: its %s runs already", service->card_id,
		       service->command);
}

/* A service is a command of pinna, which lies beside pinna-panel. */
static int own_path(char **path)
{
	*path = realpath("/proc/self/exe", NULL);
	if (!*path)
		return failure_errno("/proc/self/exe", "resolve");
	if (text_ends_with(*path, PANEL_SUFFIX))
		(*path)[strlen(*path) - strlen(PANEL_SUFFIX)] = '\0';
	return 0;
}

static bool has_systemd(void)
{
	return home_runtime_has("systemd/private");
}

/* Returns whether systemctl did @verb; to the service's unit, unless that is NULL. */
static bool systemctl(const char *verb, const struct service *service)
{
	char unit[80];
	const char *argv[] = { "systemctl", "--user", verb,
			       service ? unit : NULL, NULL };
	posix_spawn_file_actions_t files;
	int code, status = 0;
	pid_t pid;

	if (!has_systemd())
		return false;
	if (service)
		snprintf(unit, sizeof(unit), "pinna-%s-%s.service",
			 service->command, service->card_id);
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, 2, "/dev/null", O_WRONLY, 0);
	code = posix_spawnp(&pid, argv[0], &files, NULL, (char **)argv,
			    environ);
	posix_spawn_file_actions_destroy(&files);
	return !code && waitpid(pid, &status, 0) == pid && !status;
}

static int spawn(pid_t *pid, const char *program, const struct service *service,
		 const char *log)
{
	char *words __free(free) = alloc_printf("%s", service->options ?: "");
	const char *argv[MAX_WORDS] = { program, service->command, "--card",
					service->card_id };
	char *rest = NULL;
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	int code;

	if (!words)
		return -ENOMEM;
	for (int i = 4; i < MAX_WORDS - 1 && argv[i - 1]; i++)
		argv[i] = strtok_r(rest ? NULL : words, " ", &rest);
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

int service_start(const struct service *service)
{
	char *program __free(free) = NULL;
	char *log __free(free) = NULL;
	int fd __free(close) = -1;
	int err = open_lock(&fd, service);
	bool as_unit = !err && systemctl("daemon-reload", NULL) &&
		       systemctl("start", service);
	pid_t pid = 0;

	if (!err)
		err = own_path(&program);
	if (!err)
		err = own_file(&log, service, "log");
	if (!err && !as_unit)
		err = spawn(&pid, program, service, log);
	if (err)
		return err;
	for (int i = 0;
	     i < WAIT_STEPS && (as_unit || !waitpid(pid, NULL, WNOHANG)); i++) {
		if (lock_holder(fd))
			return 0;
		usleep(STEP_US);
	}
	return failure(ECHILD, "pinna %s: it did not start; see %s",
		       service->command,
		       as_unit ? "journalctl --user -e" : log);
}

bool service_runs(const struct service *service)
{
	int fd __free(close) = -1;

	return !open_lock(&fd, service) && lock_holder(fd);
}

/* systemd would start one again that was only killed. */
int service_stop(const struct service *service)
{
	int fd __free(close) = -1;
	int err = open_lock(&fd, service);
	pid_t pid;

	systemctl("stop", service);
	pid = err ? 0 : lock_holder(fd);
	if (pid <= 0)
		return err;
	kill(pid, SIGTERM);
	for (int i = 0; i < WAIT_STEPS; i++) {
		if (!lock_holder(fd))
			return 0;
		usleep(STEP_US);
	}
	return failure(EBUSY, "pinna %s: process %d does not end; kill it",
		       service->command, pid);
}

static int login_path(char **path, enum login_file file,
		      const struct service *service)
{
	static const char *const folder[] = {
		[UNIT_FILE] = "systemd/user",
		[UNIT_LINK] = "systemd/user/default.target.wants",
		[ENTRY_FILE] = "autostart",
	};
	char name[128];

	snprintf(name, sizeof(name), "%s/pinna-%s-%s.%s", folder[file],
		 service->command, service->card_id,
		 file == ENTRY_FILE ? "desktop" : "service");
	return home_config_path(path, name);
}

/* What "systemctl enable" would do; the manager reads it when it next starts. */
static int want_unit(const char *unit, const struct service *service)
{
	char *path __free(free) = NULL;
	int err = login_path(&path, UNIT_LINK, service);

	if (!err)
		err = file_make_folders(path, 0700);
	if (!err && symlink(unit, path) && errno != EEXIST)
		return failure_errno(path, "make the link");
	return err;
}

int service_enable(const struct service *service)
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
	text = alloc_printf(as_unit ? UNIT : ENTRY, service->owner,
			    service->undo, service->title, program,
			    service->command, service->card_id,
			    service->options ?: "");
	err = text ? login_path(&path, as_unit ? UNIT_FILE : ENTRY_FILE,
				service) :
		     -ENOMEM;
	if (!err)
		err = file_make_folders(path, 0700);
	if (!err)
		err = output_write_file(path, text, strlen(text));
	return err || !as_unit ? err : want_unit(path, service);
}

int service_disable(const struct service *service)
{
	int err = 0;

	for (enum login_file file = 0; !err && file < LOGIN_FILES; file++) {
		char *path __free(free) = NULL;

		err = login_path(&path, file, service);
		if (!err)
			err = home_remove(path);
	}
	systemctl("daemon-reload", NULL);
	return err;
}
