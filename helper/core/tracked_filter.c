// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "core/upload.h"
#include "core/running.h"
#include "core/tracked_filter.h"

int tracked_filter_open(struct tracked_filter *tracked, const char *card)
{
	int err = card_open(&tracked->card, card, CARD_WRITE);

	return err ? err : running_claim_tracking(&tracked->card);
}

static int load_locked(struct tracked_filter *tracked, const char *source,
		       const struct design_options *options)
{
	struct design_target target;
	struct design *design = &tracked->design;
	struct pinna_status status;
	int err = card_status(&tracked->card, &status);

	if (err)
		return err;
	tracked->loads = status.loads;
	target = design_target_of(&status);
	target.tracked = true;
	output_mode_read(&design->mode, &tracked->card, NULL);
	err = source ? design_read(design, source, options) :
		       running_read(design, &tracked->card, options);
	if (!err)
		err = design_finish(design, options, &target);
	if (!err)
		err = upload_and_keep(&tracked->card, design, target.rate,
				      false);
	if (!err)
		tracked->loads++;
	return err;
}

int tracked_filter_load(struct tracked_filter *tracked, const char *source,
			const struct design_options *options)
{
	int err = running_lock(&tracked->card);

	design_release(&tracked->design);
	tracked->design = (struct design){ 0 };
	if (!err)
		err = load_locked(tracked, source, options);
	running_unlock(&tracked->card);
	tracked->active = !err && !tracked->design.plain;
	return err;
}

static s32 to_mdeg(double degrees)
{
	return (s32)lrint(degrees * MDEG_PER_DEGREE);
}

/* A filter that has gone is no failure: it just stops being active. */
static int send_pose(struct tracked_filter *tracked)
{
	const struct pinna_pose shown = { to_mdeg(tracked->pose.yaw_deg),
					  to_mdeg(tracked->pose.pitch_deg),
					  to_mdeg(tracked->pose.roll_deg) };
	struct pinna_patch patch;
	int err;

	if (!tracked->active)
		return 0;
	err = design_turn(&tracked->design, tracked->pose, &patch);
	if (!err)
		err = card_update(&tracked->card, &tracked->design.filter,
				  &patch, tracked->loads, shown);
	tracked->updates += !err;
	tracked->active = err != -ESTALE;
	return tracked->active ? err : 0;
}

static bool faces_front(struct pose pose)
{
	return !to_mdeg(pose.yaw_deg) && !to_mdeg(pose.pitch_deg) &&
	       !to_mdeg(pose.roll_deg);
}

/* The newer profile is taken as it is: the command line was for the first one. */
int tracked_filter_check(struct tracked_filter *tracked)
{
	struct design_options none;
	struct pinna_status status;
	int err = card_status(&tracked->card, &status);

	if (err)
		return err;
	if (!(status.flags & PINNA_STATUS_LOADED) ||
	    status.loads == tracked->loads)
		return 0;
	design_options_init(&none);
	if (tracked_filter_load(tracked, NULL, &none))
		notice("waiting for a filter that can follow the head: %s",
		       failure_message());
	return faces_front(tracked->pose) ? 0 : send_pose(tracked);
}

int tracked_filter_turn(struct tracked_filter *tracked, struct pose pose)
{
	int err;

	tracked->pose = pose;
	err = send_pose(tracked);
	return err || tracked->active ? err : tracked_filter_check(tracked);
}

int tracked_filter_finish(struct tracked_filter *tracked)
{
	if (faces_front(tracked->pose))
		return 0;
	tracked->pose = (struct pose){ 0 };
	return send_pose(tracked);
}

void tracked_filter_release(struct tracked_filter *tracked)
{
	design_release(&tracked->design);
	cleanup_card(&tracked->card);
}
