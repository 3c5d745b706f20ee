/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A pinna command that runs all through a user's session. Functions return 0 or a negative errno. */
#ifndef PINNA_DESKTOP_SERVICE_H
#define PINNA_DESKTOP_SERVICE_H

#include <stdbool.h>

/**
 * struct service - one such command, for one card
 * @command: its word, which also names its unit, its lock and its log
 * @title: what it is for
 * @owner: the command that enables it
 * @undo: and the one that disables it
 * @card_id: the card
 * @options: further words, with spaces between and nothing that needs quotes; or NULL
 */
struct service {
	const char *command;
	const char *title;
	const char *owner;
	const char *undo;
	const char *card_id;
	const char *options;
};

#define LINK_SERVICE(card_id)                                                \
	(&(const struct service){ "link", "link to the headphones", "setup", \
				  "setup --undo", card_id, NULL })

bool service_runs(const struct service *service);

/* Makes this process that service until it ends; -EALREADY if another one is. */
int service_become(const struct service *service);

/* Now, through its unit if there is one. Both wait until it is so. */
int service_start(const struct service *service);
int service_stop(const struct service *service);

/* At every login, by a systemd user unit or else by an XDG autostart entry. */
int service_enable(const struct service *service);
int service_disable(const struct service *service);

#endif
