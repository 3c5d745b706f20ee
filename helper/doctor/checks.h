/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The doctor's checks. They change nothing, and play nothing. */
#ifndef PINNA_DOCTOR_CHECKS_H
#define PINNA_DOCTOR_CHECKS_H

#include "card/card.h"
#include "doctor/machine.h"
#include "doctor/report.h"

/* Returns whether the module is loaded, and the user may open its cards. */
bool check_module(struct report *report, const struct machine *machine);

/* For a module that is built but not loaded: whether the kernel trusts its key. */
void check_secure_boot(struct report *report, const struct machine *machine);

/* The card called @wanted, or else the first, and where its sound goes. */
void check_card(struct report *report, const struct machine *machine,
		const char *wanted);

void check_output(struct report *report, const struct machine *machine,
		  const struct card *card, const struct pinna_status *status);

/* The card's own controls, and those of the hardware behind its route. */
void check_levels(struct report *report, const struct card *card,
		  const struct pinna_status *status);

/* The path through a sound server. Returns false if the card is not set up under one. */
bool check_link(struct report *report, const struct card *card,
		const struct pinna_status *status);

#endif
