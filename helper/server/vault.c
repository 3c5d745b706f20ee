// SPDX-License-Identifier: GPL-2.0-or-later
#include <fnmatch.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "server/secret.h"
#include "server/vault.h"

char *vault_path(const struct server *server, const char *revision)
{
	return alloc_printf("%s/profiles/%s", server->folder, revision);
}

void vault_delete(const struct server *server, const char *revision)
{
	char *path __free(free) = revision ? vault_path(server, revision) :
					     NULL;

	if (path && unlink(path) && errno != ENOENT)
		notice("%s: cannot delete: %s", path, strerror(errno));
}

static bool is_revision(const char *name)
{
	size_t digits = strspn(name, "0123456789abcdef");

	return digits == (size_t)2 * SECRET_BYTES && !name[digits];
}

/* The folder may have been in use before, so only the server's own names go. */
static bool is_servers(const char *name)
{
	return is_revision(name) || !fnmatch(".pinna-*.tmp", name, 0);
}

static int sweep(const struct server *server, DIR *folder)
{
	for (struct dirent *entry; (entry = readdir(folder));) {
		json_t *owner __free(json) = NULL;
		int err = store_find(
			server->db, &owner,
			"SELECT id FROM listeners WHERE revision = ?1",
			entry->d_name);

		if (err)
			return err;
		if (!owner && is_servers(entry->d_name))
			unlinkat(dirfd(folder), entry->d_name, 0);
	}
	return 0;
}

int vault_check_empty(const struct server *server)
{
	char *path __free(free) = vault_path(server, "");
	DIR *folder __free(listing) = path ? opendir(path) : NULL;

	for (struct dirent *entry; folder && (entry = readdir(folder));)
		if (is_revision(entry->d_name))
			return failure(
				EEXIST,
				"%s: has profiles, but no " STORE_FILE
				" to say whose they are; restore that file, or delete %s",
				server->folder, path);
	return path ? 0 : -ENOMEM;
}

int vault_init(const struct server *server)
{
	char *path __free(free) = vault_path(server, "");
	DIR *folder __free(listing) = NULL;

	if (!path)
		return -ENOMEM;
	if (mkdir(path, 0700) && errno != EEXIST)
		return failure_errno(path, "create");
	folder = opendir(path);
	return folder ? sweep(server, folder) : failure_errno(path, "open");
}
