/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pinna link process of a user's card. Functions return 0 or a negative errno. */
#ifndef PINNA_DESKTOP_LINK_PROCESS_H
#define PINNA_DESKTOP_LINK_PROCESS_H

#include <stdbool.h>

bool link_process_runs(const char *card_id);

/* Makes this process that link until it ends; -EALREADY if another one is. */
int link_process_become(const char *card_id);

/* Now, through its unit if there is one. Both wait until it is so. */
int link_process_start(const char *card_id);
int link_process_stop(const char *card_id);

/* At every login, by a systemd user unit or else by an XDG autostart entry. */
int link_process_enable(const char *card_id);
int link_process_disable(const char *card_id);

#endif
