// SPDX-License-Identifier: GPL-2.0-or-later
#include <sys/stat.h>

#include "base/hash.h"
#include "core/head.h"
#include "core/live/overview.h"
#include "core/picture.h"
#include "core/running.h"
#include "desktop/record.h"
#include "io/state.h"

int overview_read(struct overview *overview, const char *name)
{
	struct output_mode mode __free(output_mode) = { 0 };
	struct card card __free(card) = { 0 };
	struct pinna_status status;
	struct record record;
	int err = card_open(&card, name, CARD_READ) ?:
						      card_status(&card, &status);

	*overview = (struct overview){ 0 };
	if (err)
		return err;
	output_mode_read(&mode, &card, NULL);
	snprintf(overview->card_id, sizeof(overview->card_id), "%s", card.id);
	overview->status = status;
	overview->is_set_up =
		status.flags & (PINNA_STATUS_ROUTED | PINNA_STATUS_CAPTURING) ||
		(!record_read(&record, card.id) && *record.system);
	overview->has_head = head_is_chosen();
	overview->output = mode.entry.output;
	if (mode.correction.eq.count)
		memcpy(overview->correction, mode.correction.name,
		       sizeof(overview->correction));
	return 0;
}

/* Every file of the state is replaced by a rename, which touches its folder. */
static u64 add_folder(u64 hash, const char *card_id)
{
	char *path __free(free) = NULL;
	struct stat info;

	if (state_path_to_read(&path, card_id, ".", false) || stat(path, &info))
		return hash;
	return hash_add(hash, &info.st_mtim, sizeof(info.st_mtim));
}

u64 overview_stamp(const char *card_id)
{
	return add_folder(add_folder(HASH_START, NULL), card_id);
}

static int read_running(struct design *design, struct design_target *target,
			const struct card *card)
{
	struct design_options none;
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err)
		return err;
	design_options_init(&none);
	*target = (struct design_target){ .rate = status.rate };
	err = running_lock(card) ?: running_read(design, card, &none);
	running_unlock(card);
	return err;
}

int overview_read_profile(struct overview_profile *profile,
			  const struct card *card)
{
	struct design design __free(design) = { 0 };
	struct design_summary summary;
	struct design_target target;
	int err = read_running(&design, &target, card) ?:
			  design_describe(&summary, &design.profile, &target);

	if (!err)
		*profile = (struct overview_profile){ design.profile.options,
						      summary.layout };
	return err;
}

int overview_draw(const struct card *card, const char *path)
{
	struct design design __free(design) = { 0 };
	struct loudspeakers plan = { 0 };
	struct design_options none;
	struct design_target target;
	int err = read_running(&design, &target, card);

	design_options_init(&none);
	target.report = &plan;
	err = err ?: design_finish(&design, &none, &target);
	return err ?: picture_write(&design, &target, path);
}
