/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A request's way through libmicrohttpd: admit it, take its body, answer it. */
#ifndef PINNA_SERVER_EXCHANGE_H
#define PINNA_SERVER_EXCHANGE_H

#include <microhttpd.h>

/* An MHD_AccessHandlerCallback; @server is a &struct server. */
enum MHD_Result exchange_step(void *server, struct MHD_Connection *connection,
			      const char *path, const char *method,
			      const char *version, const char *data,
			      size_t *size, void **context);

/* An MHD_RequestCompletedCallback. */
void exchange_end(void *unused, struct MHD_Connection *connection,
		  void **context, enum MHD_RequestTerminationCode code);

#endif
