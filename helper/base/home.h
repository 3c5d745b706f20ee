/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The user's own files. Functions return 0 or a negative errno. */
#ifndef PINNA_BASE_HOME_H
#define PINNA_BASE_HOME_H

#include "base/types.h"

/* Sets @path, to be freed, to @name in the home folder. */
int home_path(char **path, const char *name);

/* The same in $XDG_CONFIG_HOME, or ~/.config. */
int home_config_path(char **path, const char *name);

/* In $XDG_DATA_HOME, or ~/.local/share; and in $XDG_CACHE_HOME, or ~/.cache. */
int home_data_path(char **path, const char *name);
int home_cache_path(char **path, const char *name);

/* Whether $XDG_RUNTIME_DIR has @name in it. */
bool home_runtime_has(const char *name);

/* Succeeds also if there is no such file. */
int home_remove(const char *path);

#endif
