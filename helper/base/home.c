// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/home.h"

static int join(char **path, const char *folder, const char *middle,
		const char *name)
{
	if (!folder || *folder != '/')
		return failure(ENOENT,
			       "HOME: it names no folder; set it to your home");
	*path = alloc_printf("%s/%s%s", folder, middle, name);
	return *path ? 0 : -ENOMEM;
}

int home_path(char **path, const char *name)
{
	return join(path, getenv("HOME"), "", name);
}

static int join_xdg(char **path, const char *variable, const char *fallback,
		    const char *name)
{
	const char *folder = getenv(variable);

	if (folder && *folder == '/')
		return join(path, folder, "", name);
	return join(path, getenv("HOME"), fallback, name);
}

int home_config_path(char **path, const char *name)
{
	return join_xdg(path, "XDG_CONFIG_HOME", ".config/", name);
}

int home_data_path(char **path, const char *name)
{
	return join_xdg(path, "XDG_DATA_HOME", ".local/share/", name);
}

int home_cache_path(char **path, const char *name)
{
	return join_xdg(path, "XDG_CACHE_HOME", ".cache/", name);
}

bool home_runtime_has(const char *name)
{
	const char *folder = getenv("XDG_RUNTIME_DIR");
	char *path __free(free) = folder ? alloc_printf("%s/%s", folder, name) :
					   NULL;

	return path && !access(path, F_OK);
}

int home_remove(const char *path)
{
	if (unlink(path) && errno != ENOENT && errno != ENOTDIR)
		return failure_errno(path, "remove");
	return 0;
}
