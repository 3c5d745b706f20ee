/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Keeps what a library prints about a failure off standard error, where the
 * helper gives one line of its own. It holds for every thread, so put only the
 * library's call between the two.
 */
#ifndef PINNA_BASE_HUSH_H
#define PINNA_BASE_HUSH_H

/* Returns what hush_end() needs. That is negative if nothing was changed. */
int hush_begin(void);
void hush_end(int hushed);

#endif
