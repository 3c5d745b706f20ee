// SPDX-License-Identifier: GPL-2.0-or-later
/* pinna-server: keeps listeners' profiles, and hands each to the seat that they take. */
#include <fcntl.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "base/cmdline.h"
#include "server/arguments.h"
#include "server/tokens.h"
#include "server/vault.h"
#include "server/waiters.h"
#include "server/watchdog.h"

#define PATROL_NS 250000000

static void print_notice(const char *line)
{
	fprintf(stderr, "pinna-server: note: %s\n", line);
}

static int print_new_token(sqlite3 *db, const char *prefix)
{
	json_t *row __free(json) = NULL;
	int err = token_create(db, &row, role_names[ROLE_OPERATOR], NULL, NULL);

	if (!err)
		printf("%s%s\n", prefix, store_text(row, "token"));
	return err;
}

/* A token is shown once and kept nowhere, so it must not go to the journal. */
static int offer_first_token(const struct server *server)
{
	json_t *row __free(json) = NULL;
	int err = store_find(server->db, &row, "SELECT id FROM tokens", NULL);

	if (err || row)
		return err;
	if (!getenv("JOURNAL_STREAM"))
		return print_new_token(server->db, "Operator's token: ");
	notice("there is no token yet; run pinna-server --data %s --new-token",
	       server->folder);
	return 0;
}

static int serve(struct server *server, struct http *http,
		 const struct http_setup *setup)
{
	const struct timespec patrol = { .tv_nsec = PATROL_NS };
	sigset_t stops;
	int err;

	sigemptyset(&stops);
	sigaddset(&stops, SIGINT);
	sigaddset(&stops, SIGTERM);
	pthread_sigmask(SIG_BLOCK, &stops, NULL);
	err = http_start(http, setup, server);
	if (err)
		return err;
	pthread_mutex_lock(&server->lock);
	err = offer_first_token(server);
	pthread_mutex_unlock(&server->lock);
	if (!err)
		printf("Listening on %s\n", http->url);
	fflush(stdout);
	while (!err && sigtimedwait(&stops, NULL, &patrol) < 0)
		watchdog_patrol();
	waiters_dismiss(server);
	return err;
}

/* Waits and payments are known to one process only, so there must be no second. */
static int claim(int *fd, const char *folder)
{
	*fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (*fd < 0)
		return failure_errno(folder, "open");
	if (flock(*fd, LOCK_EX | LOCK_NB))
		return failure(
			EBUSY,
			"%s: another pinna-server uses it; stop that one",
			folder);
	return 0;
}

static int run_server(struct server *server, const struct arguments *args)
{
	int folder __free(close) = -1;
	struct http http __free(http) = { 0 };
	int err = claim(&folder, server->folder);

	if (!err)
		err = http_listen(&http, &args->http);
	if (!err)
		err = vault_init(server);
	if (!err)
		err = waiters_init(server);
	return err ? err : serve(server, &http, &args->http);
}

static int run(const struct arguments *args)
{
	struct server server = {
		.folder = args->data,
		.payment = args->payment,
		.check_lock = PTHREAD_MUTEX_INITIALIZER,
		.lock = PTHREAD_MUTEX_INITIALIZER,
	};
	sqlite3 *db __free(store) = NULL;
	int err;

	if (args->payment.program && access(args->payment.program, X_OK))
		return failure_errno(args->payment.program, "run");
	if (mkdir(args->data, 0700) && errno != EEXIST)
		return failure_errno(args->data, "create");
	err = store_is_absent(args->data) ? vault_check_empty(&server) : 0;
	if (!err)
		err = store_open(&db, args->data);
	if (err)
		return err;
	server.db = db;
	return args->new_token ? print_new_token(db, "") :
				 run_server(&server, args);
}

int main(int argc, char **argv)
{
	struct arguments args = { 0 };
	int err = arguments_parse(&args, argv + (argc > 0));

	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	/* If this were inherited as ignored, no payment would have an exit status. */
	signal(SIGCHLD, SIG_DFL);
	umask(0077);
	notice_set_handler(print_notice);
	if (!err && args.help)
		arguments_print_help();
	else if (!err && args.version)
		printf("pinna-server %s\n", PINNA_RELEASE);
	else if (!err)
		err = run(&args);
	return cmdline_finish("pinna-server", err);
}
