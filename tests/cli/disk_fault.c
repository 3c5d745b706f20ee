// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * For LD_PRELOAD: fills the disk, or kills the process, at a chosen step of writing.
 *
 * While the file $FAULT_PLAN exists, each step on a regular file under $FAULT_FOLDER
 * adds a line to $FAULT_LOG: its kind, the inode, and what became of it. The plan is
 * "full N" or "kill N", where N counts steps from 0. A write that is struck stores half
 * of its bytes first. A full disk stays full until the plan is deleted.
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

enum fate {
	PASSES,
	STRUCK,
	REFUSED
};

static char fault[8];
static pid_t program;

static __attribute__((__constructor__)) void note_program(void)
{
	program = getpid();
}

/* The log keeps the count, so that it holds across fork(). */
static int count_lines(FILE *log)
{
	int lines = 0;

	for (int letter; (letter = getc(log)) != EOF;)
		lines += letter == '\n';
	return lines;
}

static bool is_watched(int fd, struct stat *info)
{
	const char *folder = getenv("FAULT_FOLDER");
	char link[32], path[PATH_MAX] = "";

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	return !fstat(fd, info) && S_ISREG(info->st_mode) &&
	       readlink(link, path, sizeof(path) - 1) > 0 &&
	       !strncmp(path, folder, strlen(folder));
}

static bool read_plan(int *at)
{
	FILE *plan = fopen(getenv("FAULT_PLAN"), "r");
	bool valid = plan && fscanf(plan, "%7s %d", fault, at) == 2;

	if (plan)
		fclose(plan);
	return valid;
}

/* What stdio writes does not come back here. */
static enum fate step(const char *kind, int fd, const char *name)
{
	static const char *const fates[] = { "passes", "struck", "refused" };
	int at, steps, saved = errno;
	enum fate fate = PASSES;
	struct stat info;
	FILE *log;

	if (!is_watched(fd, &info) || !read_plan(&at)) {
		errno = saved;
		return PASSES;
	}
	log = fopen(getenv("FAULT_LOG"), "a+");
	steps = count_lines(log);
	if (at >= 0 && steps >= at)
		fate = steps == at ? STRUCK : REFUSED;
	fprintf(log, "%s %lu %s %s\n", kind, info.st_ino, fates[fate], name);
	fclose(log);
	errno = saved;
	return fate;
}

static void die_if_planned(void)
{
	if (strcmp(fault, "kill") != 0)
		return;
	kill(program, SIGKILL);
	raise(SIGKILL);
}

static int refuse(void)
{
	die_if_planned();
	errno = ENOSPC;
	return -1;
}

/* A negative @offset stands for the file's own. */
static ssize_t put(int fd, const void *data, size_t size, off64_t offset)
{
	enum fate fate = size ? step("write", fd, "-") : PASSES;
	ssize_t done;

	if (fate == REFUSED || (fate == STRUCK && size == 1))
		return refuse();
	if (fate == STRUCK)
		size /= 2;
	done = offset < 0 ? REAL(write)(fd, data, size) :
			    REAL(pwrite64)(fd, data, size, offset);
	if (fate == STRUCK)
		die_if_planned();
	return done;
}

ssize_t write(int fd, const void *data, size_t size)
{
	return put(fd, data, size, -1);
}

ssize_t pwrite(int fd, const void *data, size_t size, off_t offset)
{
	return put(fd, data, size, offset);
}

ssize_t pwrite64(int fd, const void *data, size_t size, off64_t offset)
{
	return put(fd, data, size, offset);
}

/* No power fails here, so the tests need not wait for the disk. */
int fsync(int fd)
{
	return step("sync", fd, "-") ? refuse() : 0;
}

int fdatasync(int fd)
{
	return fsync(fd);
}

int rename(const char *from, const char *to)
{
	int fd = open(from, O_RDONLY);
	enum fate fate = step("rename", fd, to);

	close(fd);
	return fate ? refuse() : REAL(rename)(from, to);
}
