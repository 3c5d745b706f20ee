// SPDX-License-Identifier: GPL-2.0-or-later
/* The files are described in docs/reference/persistence.md. */
#include <fcntl.h>
#include <pwd.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "io/profile/profile_file.h"
#include "io/state.h"
#include "io/text/json_file.h"

#define STATE_FILE "state.json"
#define STATE_VERSION 1
#define SYSTEM_FOLDER "/var/lib/pinna"

/* A generous umask must not make a file that root then refuses. */
#define PRIVATE_MASK 077
#define SHARED_MASK 022

bool state_is_systems(void)
{
	return !geteuid();
}

static const char *path_from_environment(const char *variable)
{
	const char *path = getenv(variable);

	return path && path[0] == '/' ? path : NULL;
}

static const char *home_folder(void)
{
	const char *home = path_from_environment("HOME");
	const struct passwd *user = home ? NULL : getpwuid(geteuid());

	return user ? user->pw_dir : home;
}

int state_folder(char **path)
{
	const char *chosen = path_from_environment("PINNA_STATE_DIR");
	const char *xdg = path_from_environment("XDG_STATE_HOME");
	const char *home = home_folder();

	/* sudo may keep the user's HOME and XDG_STATE_HOME, so root heeds neither. */
	if (chosen || state_is_systems())
		*path = alloc_printf("%s", chosen ? chosen : SYSTEM_FOLDER);
	else if (xdg)
		*path = alloc_printf("%s/pinna", xdg);
	else if (home)
		*path = alloc_printf("%s/.local/state/pinna", home);
	else
		return failure(
			ENOENT,
			"no home folder to keep settings in; set HOME or XDG_STATE_HOME");
	return *path ? 0 : -ENOMEM;
}

/* Others may add to a sticky folder, but not replace what root has there. */
static bool only_root_can_change(const struct stat *info, bool is_ancestor)
{
	if (info->st_uid)
		return false;
	return S_ISLNK(info->st_mode) ||
	       !(info->st_mode & (S_IWGRP | S_IWOTH)) ||
	       (is_ancestor && (info->st_mode & S_ISVTX));
}

static int check_entry(const char *path, bool is_ancestor)
{
	struct stat info;

	if (lstat(path, &info))
		return errno == ENOENT ? 0 : failure_errno(path, "examine");
	if (only_root_can_change(&info, is_ancestor))
		return 0;
	return failure(
		EPERM,
		"%s: someone other than root can change it, so root does not trust it; see to its owner and mode",
		path);
}

/* Checks an entry and the folders above it, cutting @path short as it goes. */
static int check_upwards(char *path)
{
	int err = check_entry(path, false);
	char *slash;

	while (!err && (slash = strrchr(path, '/')) && slash != path) {
		*slash = '\0';
		err = check_entry(path, true);
	}
	return err;
}

/* A link counts twice: for where it lies, and for where it leads. */
static int check_trusted(const char *path)
{
	char *written __free(free) = NULL;
	char *real __free(free) = NULL;
	int err;

	if (!state_is_systems())
		return 0;
	written = alloc_printf("%s", path);
	if (!written)
		return -ENOMEM;
	real = realpath(path, NULL);
	err = check_upwards(written);
	return err || !real ? err : check_upwards(real);
}

static int card_folder(char **path, const char *card_id, bool systems)
{
	char *top __free(free) = NULL;
	int err;

	if (card_id &&
	    (!card_id[0] || card_id[0] == '.' || strchr(card_id, '/')))
		return failure(EINVAL,
			       "%s: not a card's id; see /proc/asound/cards",
			       card_id);
	err = systems ? 0 : state_folder(&top);
	if (err)
		return err;
	*path = alloc_printf("%s%s%s", top ? top : SYSTEM_FOLDER,
			     card_id ? "/" : "", card_id ? card_id : "");
	return *path ? check_trusted(*path) : -ENOMEM;
}

int state_path_to_read(char **path, const char *card_id, const char *name,
		       bool systems)
{
	char *folder __free(free) = NULL;
	int err = card_folder(&folder, card_id, systems);

	if (err)
		return err;
	*path = alloc_printf("%s/%s", folder, name);
	return *path ? check_trusted(*path) : -ENOMEM;
}

int state_path(char **path, const char *card_id, const char *name)
{
	int err = state_path_to_read(path, card_id, name, false);

	if (!err)
		err = file_make_folders(*path,
					state_is_systems() ? 0755 : 0700);
	/* Someone else may have made a folder first. */
	return err ? err : check_trusted(*path);
}

static int damaged(const char *path)
{
	return failure(
		EBADMSG,
		"%s: the remembered settings are damaged, or past %u KiB; run pinna load and pinna route again",
		path, JSON_FILE_MAX_KIB);
}

static bool take_number(u32 *number, json_int_t value)
{
	*number = (u32)value;
	return *number == value;
}

static bool unpack(struct state *state, json_t *object)
{
	json_t *route = json_object_get(object, "route");
	const char *profile = "", *device = "";
	json_int_t rate = 0, buffer_ms = 0;

	state->route_off = json_is_null(route);
	if (json_unpack(object, "{s?I, s?s}", "rate_hz", &rate, "profile",
			&profile))
		return false;
	if (route && !state->route_off &&
	    json_unpack(route, "{s:s, s:I}", "device", &device, "buffer_ms",
			&buffer_ms))
		return false;
	text_copy_clean(state->profile, sizeof(state->profile), profile);
	text_copy_clean(state->route, sizeof(state->route), device);
	return take_number(&state->rate, rate) &&
	       take_number(&state->route_buffer_ms, buffer_ms);
}

/* Leaves @object NULL if there is no such file; -EBADMSG if it is damaged. */
static int read_file(struct state *state, json_t **object, const char *path)
{
	json_t *parsed __free(json) = NULL;
	int err = json_file_read(&parsed, path);
	json_int_t version;

	if (err == -ENOENT)
		return 0;
	if (err)
		return err == -EBADMSG ? damaged(path) : err;
	version = json_integer_value(json_object_get(parsed, "version"));
	if (version > STATE_VERSION)
		return failure(
			EPROTO,
			"%s: written by a later release; update Pinna or delete the file",
			path);
	if (version < 1 || !unpack(state, parsed))
		return damaged(path);
	*object = no_free_ptr(parsed);
	return 0;
}

int state_read(struct state *state, const char *card_id)
{
	json_t *object __free(json) = NULL;
	char *path __free(free) = NULL;
	int err = state_path_to_read(&path, card_id, STATE_FILE, false);

	*state = (struct state){ 0 };
	if (!err)
		err = read_file(state, &object, path);
	if (err)
		*state = (struct state){ 0 };
	return err;
}

/* Nobody else's file, so only the owner's other commands can hold this up. */
int state_lock(int *fd, const char *card_id, const char *name)
{
	char *path __free(free) = NULL;
	int err = state_path(&path, card_id, name);

	if (err)
		return err;
	*fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	return *fd < 0 || flock(*fd, LOCK_EX) ? failure_errno(path, "lock") : 0;
}

/* Users may read the system's, so that they can change what it has loaded. */
int state_write_profile(const char *card_id, const char *name,
			const struct profile *profile)
{
	char *path __free(free) = NULL;
	int err = state_path(&path, card_id, name);
	mode_t mask = umask(state_is_systems() ? SHARED_MASK : PRIVATE_MASK);

	if (!err)
		err = profile_write(profile, path);
	umask(mask);
	return err;
}

int state_save_running(const char *card_id, const struct profile *profile)
{
	char *path __free(free) = NULL;
	int err;

	if (profile)
		return state_write_profile(card_id, STATE_RUNNING, profile);
	err = state_path_to_read(&path, card_id, STATE_RUNNING, false);
	if (!err && unlink(path) && errno != ENOENT)
		err = failure_errno(path, "delete");
	return err;
}

static int write_merged(const char *path, json_t *old, json_t *changes)
{
	json_t *object __free(json) =
		json_pack("{s:i}", "version", STATE_VERSION);
	mode_t mask;
	int err;

	if ((old && json_object_update(object, old)) ||
	    json_object_update(object, changes))
		return failure_memory();
	mask = umask(PRIVATE_MASK);
	err = json_file_write(object, path);
	umask(mask);
	return err;
}

/* Members that @changes lacks stay, those unknown to this release too. */
static int update(const char *card_id, json_t *changes,
		  const struct profile *profile)
{
	json_t *old __free(json) = NULL;
	char *path __free(free) = NULL;
	int fd __free(close) = -1;
	struct state state;
	int err = state_lock(&fd, card_id, "lock");

	if (!err)
		err = state_path(&path, card_id, STATE_FILE);
	if (!err)
		err = read_file(&state, &old, path);
	if (err == -EBADMSG) {
		notice("%s: was damaged, and is written afresh", path);
		err = 0;
	}
	if (!err && profile)
		err = state_write_profile(card_id, STATE_PROFILE, profile);
	return err ? err : write_merged(path, old, changes);
}

int state_save_route(const char *card_id, const char *device, u32 buffer_ms)
{
	json_t *changes __free(json) =
		device ? json_pack("{s:{s:s, s:I}}", "route", "device", device,
				   "buffer_ms", (json_int_t)buffer_ms) :
			 json_pack("{s:n}", "route");

	return update(card_id, changes, NULL);
}

int state_save_profile(const char *card_id, const struct profile *profile,
		       const char *name, u32 rate)
{
	json_t *changes __free(json) = json_pack(
		"{s:I, s:s}", "rate_hz", (json_int_t)rate, "profile", name);

	return update(card_id, changes, profile);
}
