// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Usage: init [PARAMETER...]
 *
 * Loads /modules in the order of their names. It then plays all of /cases on
 * /snd-pinna.ko as it is by default, and again with each PARAMETER.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

#include "guest.h"

/* The emulators end when the machine restarts. */
static void finish(void)
{
	fflush(stdout);
	tcdrain(STDOUT_FILENO);
	reboot(RB_AUTOBOOT);
}

long must(long result, const char *what)
{
	if (result < 0) {
		printf("guest: %s failed; errno is %s\n", what,
		       strerror(errno));
		finish();
	}
	return result;
}

/* Not by glob(), which a static program cannot link without a warning. */
static void for_each_in(const char *folder,
			void (*visit)(const char *path, const char *parameters),
			const char *parameters)
{
	struct dirent **entries;
	int count = MUST(scandir(folder, &entries, NULL, alphasort));
	char path[PATH_MAX];

	for (int i = 0; i < count; i++) {
		snprintf(path, sizeof(path), "%s/%s", folder,
			 entries[i]->d_name);
		if (entries[i]->d_name[0] != '.')
			visit(path, parameters);
		free(entries[i]);
	}
	free(entries);
}

static void load_module(const char *path, const char *parameters)
{
	int fd = MUST(open(path, O_RDONLY));

	must(syscall(SYS_finit_module, fd, parameters, 0), path);
	close(fd);
}

static void play_cases(const char *parameter)
{
	char parameters[128];

	snprintf(parameters, sizeof(parameters), "index=0 %s", parameter);
	load_module("/snd-pinna.ko", parameters);
	for_each_in("/cases", case_play, parameter);
	MUST(syscall(SYS_delete_module, "snd_pinna", 0));
}

int main(int argc, char **argv)
{
	puts("guest: started");
	MUST(mount("dev", "/dev", "devtmpfs", 0, NULL));
	for_each_in("/modules", load_module, "");
	play_cases("");
	for (int i = 1; i < argc; i++)
		play_cases(argv[i]);
	puts("guest: finished");
	finish();
}
