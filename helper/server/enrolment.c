// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The upload of a profile: check it, take the payment, and only then store it.
 *
 * A listener's payment key changes only when a profile is stored, so every try up
 * to then, across crashes too, is one purchase. And the profile that is already
 * there costs nothing, so a station that missed the reply can send it again.
 */
#include <sys/mman.h>

#include "io/profile/profile_file.h"
#include "server/handlers.h"
#include "server/vault.h"

struct payer {
	LIST_ENTRY(payer) link;
	const char *listener;
};

static int parse(struct request *request, const u8 *data)
{
	struct profile profile __free(profile) = { 0 };
	int err = profile_parse(&profile, data, request->size);

	if (!err || err == -ENOMEM)
		return err;
	return refuse_as(request, MHD_HTTP_BAD_REQUEST,
			 failure_in("the upload", err));
}

/* It goes to disk now, so that a full one is found before anybody pays. */
static int check_upload(struct request *request, struct hex *sha256)
{
	u8 *data;
	int err;

	if (!request->size)
		return refuse(request, MHD_HTTP_BAD_REQUEST,
			      "the upload is empty; send a profile");
	if (fsync(request->upload.fd))
		return failure_errno("the upload", "write");
	data = mmap(NULL, request->size, PROT_READ, MAP_PRIVATE,
		    request->upload.fd, 0);
	if (data == MAP_FAILED)
		return failure_errno("the upload", "read");
	err = parse(request, data);
	if (!err)
		err = secret_hash(sha256, data, request->size);
	munmap(data, request->size);
	return err;
}

static int check_unlocked(struct request *request, struct hex *sha256)
{
	struct server *server = request->server;
	int err;

	pthread_mutex_unlock(&server->lock);
	pthread_mutex_lock(&server->check_lock);
	err = check_upload(request, sha256);
	pthread_mutex_unlock(&server->check_lock);
	pthread_mutex_lock(&server->lock);
	return err;
}

static bool is_paying(const struct server *server, const char *listener)
{
	const struct payer *payer;

	LIST_FOREACH(payer, &server->payers, link) {
		if (!strcmp(payer->listener, listener))
			return true;
	}
	return false;
}

static int pay(struct request *request)
{
	struct payer payer = { .listener = request->id };
	struct server *server = request->server;
	json_t *row __free(json) = NULL;
	int err = store_find(server->db, &row,
			     "SELECT payment_key FROM listeners WHERE id = ?1",
			     request->id);

	if (err)
		return err;
	if (is_paying(server, request->id))
		return refuse(request, MHD_HTTP_CONFLICT,
			      "a payment for '%s' is under way; wait for it",
			      request->id);
	LIST_INSERT_HEAD(&server->payers, &payer, link);
	pthread_mutex_unlock(&server->lock);
	err = payment_run(&server->payment, request->id,
			  store_text(row, "payment_key"));
	pthread_mutex_lock(&server->lock);
	LIST_REMOVE(&payer, link);
	return err ? refuse_as(request, MHD_HTTP_PAYMENT_REQUIRED, err) : 0;
}

/* The listener is looked up afresh, as they may have gone during the payment. */
static int keep(struct request *request, const struct hex *sha256)
{
	json_t *before __free(json) = NULL;
	int err = listener_find(request, request->id, &before);
	char bytes[24];

	snprintf(bytes, sizeof(bytes), "%zu", request->size);
	if (!err)
		err = output_commit(&request->upload);
	if (!err)
		err = store_run(
			request->server->db,
			"UPDATE listeners SET revision = ?2, sha256 = ?3, bytes = ?4,"
			" stored = strftime('%Y-%m-%dT%H:%M:%SZ'),"
			" payment_key = lower(hex(randomblob(16))) WHERE id = ?1",
			request->id, request->revision.text, sha256->text,
			bytes);
	vault_delete(request->server, err ? request->revision.text :
					    store_text(before, "revision"));
	return err;
}

int enrolment_put_profile(struct request *request)
{
	json_t *row __free(json) = NULL;
	struct hex sha256;
	int err = check_unlocked(request, &sha256);
	const char *stored;

	if (!err)
		err = listener_find(request, request->id, &row);
	if (err)
		return err;
	stored = store_text(row, "sha256");
	if (stored && !strcmp(stored, sha256.text))
		return listener_get(request);
	if (request->server->payment.program)
		err = pay(request);
	if (!err)
		err = keep(request, &sha256);
	return err ? err : listener_get(request);
}
