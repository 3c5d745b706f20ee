// SPDX-License-Identifier: GPL-2.0-or-later
#include <gnutls/crypto.h>
#include <stdio.h>

#include "base/error.h"
#include "server/secret.h"

static int spell(struct hex *hex, const u8 *bytes, int code)
{
	if (code)
		return failure(EIO, "GnuTLS: %s; check its installation",
			       gnutls_strerror(code));
	for (size_t i = 0; i < SECRET_BYTES; i++)
		snprintf(hex->text + 2 * i, 3, "%02x", bytes[i]);
	return 0;
}

int secret_random(struct hex *hex)
{
	u8 bytes[SECRET_BYTES];

	return spell(hex, bytes,
		     gnutls_rnd(GNUTLS_RND_KEY, bytes, sizeof(bytes)));
}

int secret_hash(struct hex *hex, const void *data, size_t size)
{
	u8 bytes[SECRET_BYTES];

	return spell(hex, bytes,
		     gnutls_hash_fast(GNUTLS_DIG_SHA256, data, size, bytes));
}
