// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "cli/first_filter.h"
#include "cli/restore.h"

int first_filter_load(const struct card *card)
{
	struct restore restore = { .appeared = RESTORE_EVERYTHING };
	struct card locked __free(card) = { 0 };
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err || (status.flags & PINNA_STATUS_LOADED))
		return err;
	err = card_open(&locked, card->id, CARD_WRITE);
	if (err)
		return err;
	restore_card(&restore, &locked);
	err = card_status(card, &status);
	if (err || !restore.err)
		return err;
	if (!(status.flags & PINNA_STATUS_LOADED))
		return failure(-restore.err, "%s", restore.message);
	notice("%s", restore.message);
	return 0;
}
