/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Files named by a text that was written on Windows. */
#ifndef PINNA_IO_EQ_WINDOWS_PATH_H
#define PINNA_IO_EQ_WINDOWS_PATH_H

/**
 * windows_path_resolve() - find the file that another one names
 * @beside: the path of the file that names it
 * @name: with either kind of slash; where it does not exist as it is written,
 *	another letter case will do
 *
 * Return: a path to be freed, which need not exist; NULL without memory.
 */
char *windows_path_resolve(const char *beside, const char *name);

#endif
