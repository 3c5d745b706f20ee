// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/output.h"

#define MAX_LINKS 40
#define MAX_NAME_TRIES 1000
#define PREFIX ".pinna-"
#define OWN_FDS "/proc/self/fd"

static char *beside(const char *path, const char *name)
{
	return alloc_printf("%.*s%s", (int)(file_base_name(path) - path), path,
			    name);
}

/* Unlike realpath(), this also follows a link to a file that is yet to be. */
static int find_target(struct output *output)
{
	output->target = alloc_printf("%s", output->path);
	for (int i = 0; output->target && i < MAX_LINKS; i++) {
		char link[PATH_MAX] = "";
		char *next;

		if (readlink(output->target, link, sizeof(link) - 1) < 0)
			return 0;
		next = beside(link[0] == '/' ? "" : output->target, link);
		free(output->target);
		output->target = next;
	}
	errno = output->target ? ELOOP : ENOMEM;
	return failure_errno(output->path, "write");
}

/* Creates the temporary file at @path, or gives that name to the open one. */
static bool claim_name(struct output *output, const char *path, mode_t mode)
{
	char self[sizeof(OWN_FDS) + 16];

	if (output->fd < 0) {
		output->fd =
			open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
		return output->fd >= 0;
	}
	snprintf(self, sizeof(self), OWN_FDS "/%d", output->fd);
	return !linkat(AT_FDCWD, self, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
}

static int name_temporary(struct output *output, mode_t mode)
{
	for (int i = 0; i < MAX_NAME_TRIES; i++) {
		char *path __free(free) = alloc_printf(
			"%s/" PREFIX "%d-%d.tmp", output->folder, getpid(), i);

		if (!path)
			return -ENOMEM;
		if (claim_name(output, path, mode)) {
			output->temporary = no_free_ptr(path);
			return 0;
		}
		if (errno != EEXIST)
			return failure_errno(output->path, "write");
	}
	return failure(EEXIST,
		       "%s: cannot write; delete the .pinna-*.tmp files in %s",
		       output->path, output->folder);
}

/* Its writer has gone. The lock tells of one on another machine, or in a container. */
static bool is_abandoned(int folder, const char *name)
{
	int fd __free(close) = -1;
	char *rest;
	long pid;

	if (fnmatch(PREFIX "[1-9]*-[0-9]*.tmp", name, 0))
		return false;
	pid = strtol(name + strlen(PREFIX), &rest, 10);
	if (*rest != '-' || pid > INT_MAX || !kill((pid_t)pid, 0) ||
	    errno != ESRCH)
		return false;
	fd = openat(folder, name, O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
	return fd >= 0 && !flock(fd, LOCK_EX | LOCK_NB);
}

/* Removes the temporary files of writers that were killed while theirs had a name. */
static void sweep(const char *path)
{
	DIR *folder __free(listing) = opendir(path);

	for (struct dirent *entry; folder && (entry = readdir(folder));)
		if (is_abandoned(dirfd(folder), entry->d_name))
			unlinkat(dirfd(folder), entry->d_name, 0);
}

/* A file without a name vanishes however the program ends, so try that first. */
static int open_temporary(struct output *output, mode_t mode)
{
	int err;

	if (!output->folder)
		return -ENOMEM;
	sweep(output->folder);
	if (!access(OWN_FDS, X_OK))
		output->fd = open(output->folder,
				  O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
	err = output->fd < 0 ? name_temporary(output, mode) : 0;
	if (!err)
		flock(output->fd, LOCK_EX | LOCK_NB);
	return err;
}

static int open_stream(struct output *output, int fd)
{
	output->stream_fd = fd;
	if (fd < 0)
		return failure_errno(output->path, "write");
	if (isatty(fd))
		return failure(
			ENOTTY,
			"%s: binary data do not belong on a terminal; name a file",
			output->path);
	output->folder = alloc_printf("%s", file_temporary_folder());
	return open_temporary(output, 0600);
}

static int open_replacement(struct output *output, const struct stat *old)
{
	int err = find_target(output);

	if (err)
		return err;
	if (old && access(output->target, W_OK))
		return failure_errno(output->path, "write");
	output->folder = beside(output->target, ".");
	err = open_temporary(output, old ? 0600 : 0666);
	if (err || !old)
		return err;
	/* Only root can keep another's ownership, and FAT has no modes. */
	(void)!fchown(output->fd, old->st_uid, old->st_gid);
	fchmod(output->fd, old->st_mode & 0777);
	return 0;
}

int output_open(struct output *output, const char *path)
{
	struct stat old;

	*output = (struct output){ .path = path, .fd = -1, .stream_fd = -1 };
	if (!strcmp(path, "-") || !strcmp(path, "/dev/stdout"))
		return open_stream(output,
				   fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
	if (stat(path, &old)) {
		if (errno != ENOENT || !*path)
			return failure_errno(path, "write");
		return open_replacement(output, NULL);
	}
	if (S_ISREG(old.st_mode))
		return open_replacement(output, &old);
	return open_stream(output, open(path, O_WRONLY | O_NOCTTY | O_CLOEXEC));
}

int output_write_all(const char *path, int fd, const u8 *data, size_t size)
{
	while (size) {
		ssize_t done = write(fd, data, size);

		if (done < 0 && errno == EINTR)
			continue;
		if (done < 0)
			return failure_errno(path, "write");
		data += done;
		size -= done;
	}
	return 0;
}

static int commit_stream(struct output *output)
{
	u8 buffer[65536];
	off_t offset = 0;

	for (;;) {
		ssize_t got = pread(output->fd, buffer, sizeof(buffer), offset);
		int err;

		if (got <= 0)
			return got ? failure_errno(output->path, "write") : 0;
		err = output_write_all(output->path, output->stream_fd, buffer,
				       got);
		if (err)
			return err;
		offset += got;
	}
}

/* Makes the rename last. Some file systems cannot, and the file is good anyway. */
static void sync_folder(const char *folder)
{
	int fd __free(close) = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd >= 0)
		fsync(fd);
}

/* Signals wait, so that only SIGKILL can come between the naming and the renaming. */
static int replace_target(struct output *output)
{
	sigset_t all, before;
	int err;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	err = output->temporary ? 0 : name_temporary(output, 0);
	if (!err && rename(output->temporary, output->target))
		err = failure_errno(output->path, "replace");
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return err;
}

int output_commit(struct output *output)
{
	int err;

	if (!output->target)
		return commit_stream(output);
	if (fsync(output->fd))
		return failure_errno(output->path, "write");
	err = replace_target(output);
	if (err)
		return err;
	flock(output->fd, LOCK_UN);
	free(no_free_ptr(output->temporary));
	sync_folder(output->folder);
	return 0;
}

void output_release(struct output *output)
{
	if (!output->path)
		return;
	if (output->temporary)
		unlink(output->temporary);
	if (output->fd >= 0)
		close(output->fd);
	if (output->stream_fd >= 0)
		close(output->stream_fd);
	free(output->target);
	free(output->folder);
	free(output->temporary);
	*output = (struct output){ 0 };
}

int output_write_file(const char *path, const void *data, size_t size)
{
	struct output output __free(output) = { 0 };
	int err = output_open(&output, path);

	if (!err)
		err = output_write_all(path, output.fd, data, size);
	return err ? err : output_commit(&output);
}
