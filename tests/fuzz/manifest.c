// SPDX-License-Identifier: GPL-2.0-or-later
/* A manifest is applied or refused; it never makes the database fail. */
#include "base/file.h"
#include "fuzz.h"
#include "server/handlers.h"

static struct server server;

/* The database stays open after its file has gone. */
static void start(void)
{
	char *folder __free(scratch) = file_make_scratch();

	if (store_open(&server.db, folder) ||
	    store_script(
		    server.db,
		    "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF"))
		abort();
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct request *request = calloc(1, sizeof(*request));

	if (!server.db)
		start();
	request->server = &server;
	request->size = size;
	request->body = memcpy(malloc(size + 1), data, size);
	if (manifest_merge(request) && !request->status)
		abort();
	request_free(request);
	return store_script(server.db,
			    "DELETE FROM seats; DELETE FROM listeners");
}
