/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What pinna-server and its clients agree on; docs/reference/seats.md has the API. */
#ifndef PINNA_SEAT_PROTOCOL_H
#define PINNA_SEAT_PROTOCOL_H

#define SEAT_DEFAULT_ADDRESS "127.0.0.1:7466"

#define SEAT_MAX_ID_BYTES 128
#define SEAT_MAX_JSON_BYTES 4096
#define SEAT_MAX_MANIFEST_MIB 4
#define SEAT_MAX_PROFILE_MIB 64

/* The longest that a seat's request is held, and that a payment may take. */
#define SEAT_MAX_WAIT_S 60
#define SEAT_MAX_PAYMENT_S 600

#endif
