/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What is remembered of a card for the next boot, by its ALSA id. Root's state is
 * the system's and a user's is their own, so that no root service reads a file
 * that a user can write. Functions return 0 or a negative errno.
 */
#ifndef PINNA_IO_STATE_H
#define PINNA_IO_STATE_H

#include "design/profile/profile.h"

/* The name, for state_path(), of the remembered profile. */
#define STATE_PROFILE "profile.pinna"

/* And of the last one that was loaded without being remembered. */
#define STATE_RUNNING "running.pinna"

/* And of the listener's head, which belongs to no card: its card's id is NULL. */
#define STATE_HEAD "head.pinna"

/**
 * struct state - a card's settings; all its text is clean
 * @rate: in Hz, or 0 to leave it alone
 * @profile: what the user called the remembered profile, or empty
 * @route: the stable name of the direct route's device, or empty
 * @route_buffer_ms: the buffer that was asked of it
 * @route_off: having no route was a choice
 */
struct state {
	u32 rate;
	char profile[256];
	char route[64];
	u32 route_buffer_ms;
	bool route_off;
};

/* Whether the caller's state is the system's. */
bool state_is_systems(void);

/* Sets @path, to be freed, to the folder that holds a folder for each card. */
int state_folder(char **path);

/* The caller's own; all zero if nothing has been remembered. */
int state_read(struct state *state, const char *card_id);

/* Remembers the route, or with a NULL @device that there is none. */
int state_save_route(const char *card_id, const char *device, u32 buffer_ms);

/* Remembers a copy of @profile, what it is called, and the card's rate. */
int state_save_profile(const char *card_id, const struct profile *profile,
		       const char *name, u32 rate);

/* Replaces the file of that @name. */
int state_write_profile(const char *card_id, const char *name,
			const struct profile *profile);

/* Keeps @profile as STATE_RUNNING, which no restore reads; NULL deletes that. */
int state_save_running(const char *card_id, const struct profile *profile);

/* Waits for the lock file of that @name, and holds it until *@fd is closed. */
int state_lock(int *fd, const char *card_id, const char *name);

/* As state_path(), only for reading; with @systems, a user may look at root's. */
int state_path_to_read(char **path, const char *card_id, const char *name,
		       bool systems);

/*
 * Sets @path, to be freed, to a file of the card's state; makes its folder.
 * Root is refused a file that anyone else could have written.
 */
int state_path(char **path, const char *card_id, const char *name);

#endif
