/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Random names and SHA-256, both as hexadecimal text. They return 0 or a negative errno. */
#ifndef PINNA_SERVER_SECRET_H
#define PINNA_SERVER_SECRET_H

#include "base/types.h"

#define SECRET_BYTES 32

struct hex {
	char text[2 * SECRET_BYTES + 1];
};

int secret_random(struct hex *hex);
int secret_hash(struct hex *hex, const void *data, size_t size);

#endif
