/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The pinna link process of a user's card. Functions return 0 or a negative errno. */
#ifndef PINNA_DESKTOP_SESSION_H
#define PINNA_DESKTOP_SESSION_H

/* Makes this process that link until it ends; -EALREADY if another one is. */
int session_become_link(const char *card_id);

/* Now. Both wait until it is so. */
int session_start_link(const char *card_id);
int session_stop_link(const char *card_id);

/* At every login, by a systemd user unit or else by an XDG autostart entry. */
int session_enable_link(const char *card_id);
int session_disable_link(const char *card_id);

#endif
