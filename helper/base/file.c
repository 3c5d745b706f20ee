// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"

int file_open_regular(const char *path)
{
	struct stat info;
	int fd;

	/* Look first: merely opening a device can set it going. */
	if (stat(path, &info))
		return failure_errno(path, "open");
	if (!S_ISREG(info.st_mode))
		return failure(EINVAL,
			       "%s: not a regular file; name a file on disk",
			       path);
	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	return fd < 0 ? failure_errno(path, "open") : fd;
}

int file_view_map(struct file_view *view, int fd, const char *path)
{
	struct stat info;
	void *data;

	if (fstat(fd, &info))
		return failure_errno(path, "read");
	if (!info.st_size)
		return failure(
			ENODATA,
			"%s: the file is empty; copy or download it again",
			path);
	if (info.st_size > (off_t)FILE_VIEW_MAX_MIB << 20)
		return failure(
			EFBIG,
			"%s: past the limit of %u MiB for any file; check that it is the right one",
			path, FILE_VIEW_MAX_MIB);
	data = mmap(NULL, info.st_size, PROT_READ, MAP_PRIVATE, fd, 0);
	if (data == MAP_FAILED)
		return failure_errno(path, "read");
	view->data = data;
	view->size = info.st_size;
	return 0;
}

int file_view_open(struct file_view *view, const char *path)
{
	int fd __free(close) = file_open_regular(path);

	return fd < 0 ? fd : file_view_map(view, fd, path);
}

void file_view_release(struct file_view *view)
{
	if (view->data)
		munmap((void *)view->data, view->size);
	*view = (struct file_view){ 0 };
}

char *file_find_shared(const char *name)
{
	const char *chosen = getenv("XDG_DATA_DIRS");
	char *list __free(free) = alloc_printf("%s:/usr/local/share:/usr/share",
					       chosen ? chosen : "");
	char *rest = list;

	while (rest) {
		const char *folder = strsep(&rest, ":");
		char *path __free(free) = alloc_printf("%s/%s", folder, name);

		if (path && folder[0] == '/' && !access(path, R_OK))
			return no_free_ptr(path);
	}
	return NULL;
}

bool file_is_same(const char *one, const char *other)
{
	struct stat a, b;

	return !stat(one, &a) && !stat(other, &b) && S_ISREG(a.st_mode) &&
	       a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

const char *file_base_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

int file_make_folders(const char *path, mode_t mode)
{
	char *part __free(free) = alloc_printf("%s", path);
	mode_t mask = umask(0);
	int err = part ? 0 : -ENOMEM;

	for (char *end = part; !err && *end && (end = strchr(end + 1, '/'));) {
		*end = '\0';
		if (access(part, F_OK) && mkdir(part, mode) && errno != EEXIST)
			err = failure_errno(part, "make the folder");
		*end = '/';
	}
	umask(mask);
	return err;
}

const char *file_temporary_folder(void)
{
	const char *chosen = getenv("TMPDIR");

	return chosen && *chosen == '/' ? chosen : "/tmp";
}

char *file_make_scratch(void)
{
	char *path __free(free) =
		alloc_printf("%s/pinna-XXXXXX", file_temporary_folder());

	if (path && !mkdtemp(path)) {
		error_set_errno(path, "create");
		return NULL;
	}
	return no_free_ptr(path);
}

void file_remove_scratch(char *path)
{
	DIR *folder __free(listing) = path ? opendir(path) : NULL;

	if (folder) {
		for (struct dirent *entry; (entry = readdir(folder));)
			unlinkat(dirfd(folder), entry->d_name, 0);
		rmdir(path);
	}
	free(path);
}
