// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "cli/running.h"
#include "cli/status.h"
#include "cli/turner.h"
#include "cli/upload.h"

int turner_open(struct turner *turner, const char *card)
{
	int err = card_open(&turner->card, card, CARD_WRITE);

	return err ? err : running_claim_tracking(&turner->card);
}

static int load_locked(struct turner *turner, const char *source,
		       const struct design_options *options)
{
	struct design_target target = { .tracked = true };
	struct job *job = &turner->job;
	struct pinna_status status;
	int err = card_status(&turner->card, &status);

	if (err)
		return err;
	turner->loads = status.loads;
	target.rate = status.rate;
	err = source ? job_design(job, source, options, &target) :
		       running_design(job, &turner->card, options, &target);
	if (!err)
		err = upload_and_keep(&turner->card, job, target.rate, false);
	if (!err)
		turner->loads++;
	return err;
}

int turner_load(struct turner *turner, const char *source,
		const struct design_options *options)
{
	int err = running_lock(&turner->card);

	job_release(&turner->job);
	turner->job = (struct job){ 0 };
	if (!err)
		err = load_locked(turner, source, options);
	running_unlock(&turner->card);
	turner->active = !err;
	fflush(stdout);
	return err;
}

static s32 to_mdeg(double degrees)
{
	return (s32)lrint(degrees * MDEG_PER_DEGREE);
}

/* A filter that has gone is no failure: the turner just stops being active. */
static int send_pose(struct turner *turner)
{
	const struct pinna_pose shown = { to_mdeg(turner->pose.yaw_deg),
					  to_mdeg(turner->pose.pitch_deg),
					  to_mdeg(turner->pose.roll_deg) };
	struct pinna_patch patch;
	int err;

	if (!turner->active)
		return 0;
	err = job_turn(&turner->job, turner->pose, &patch);
	if (!err)
		err = card_update(&turner->card, &turner->job.filter, &patch,
				  turner->loads, shown);
	turner->updates += !err;
	turner->active = err != -ESTALE;
	return turner->active ? err : 0;
}

static bool faces_front(struct pose pose)
{
	return !to_mdeg(pose.yaw_deg) && !to_mdeg(pose.pitch_deg) &&
	       !to_mdeg(pose.roll_deg);
}

/* The newer profile is taken as it is: the command line was for the first one. */
int turner_check(struct turner *turner)
{
	struct design_options none;
	struct pinna_status status;
	int err = card_status(&turner->card, &status);

	if (err)
		return err;
	if (!(status.flags & PINNA_STATUS_LOADED) ||
	    status.loads == turner->loads)
		return 0;
	design_options_init(&none);
	if (turner_load(turner, NULL, &none))
		notice("waiting for a filter that can follow the head: %s",
		       error_message());
	return faces_front(turner->pose) ? 0 : send_pose(turner);
}

int turner_turn(struct turner *turner, struct pose pose)
{
	int err;

	turner->pose = pose;
	err = send_pose(turner);
	return err || turner->active ? err : turner_check(turner);
}

int turner_finish(struct turner *turner)
{
	if (faces_front(turner->pose))
		return 0;
	turner->pose = (struct pose){ 0 };
	return send_pose(turner);
}

void turner_release(struct turner *turner)
{
	job_release(&turner->job);
	cleanup_card(&turner->card);
}
