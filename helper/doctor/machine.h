/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A machine, as its files describe it. Paths are as that machine has them. */
#ifndef PINNA_DOCTOR_MACHINE_H
#define PINNA_DOCTOR_MACHINE_H

#include "base/cleanup.h"
#include "base/types.h"

/**
 * struct machine - the machine
 * @root: what goes before each path; empty for this one
 * @kernel: the running kernel's release
 * @get_headers: how to install that kernel's headers on its distribution
 * @get_dkms: likewise DKMS
 * @get_head: likewise the default head
 * @get_pinna: how to install the module and the helper again
 */
struct machine {
	const char *root;
	char kernel[80];
	char get_headers[192];
	const char *get_dkms;
	const char *get_head;
	const char *get_pinna;
};

/* Returns 0, or a negative errno if @root has no running kernel's /proc. */
int machine_open(struct machine *machine, const char *root);

/**
 * struct contents - a file, also one of /proc or /sys, which cannot be mapped
 * @data: its bytes and a NUL, or NULL if it cannot be read
 * @size: how many, without the NUL
 */
struct contents {
	char *data;
	size_t size;
};

DEFINE_FREE(contents, struct contents, free(_T.data))

struct contents machine_read(const struct machine *machine, const char *path);

/* Whether the file can be read, and has @text in it. */
bool machine_says(const struct machine *machine, const char *path,
		  const char *text);

/* As access(), but returns 0 or a negative errno. */
int machine_access(const struct machine *machine, const char *path, int mode);

#endif
