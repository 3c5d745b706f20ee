// SPDX-License-Identifier: GPL-2.0-or-later
/* Mutes, and volumes at zero. */
#include "card/mixer.h"
#include "doctor/checks.h"

/* Each of these is in the way of all that a card plays. */
static const char *const main_controls[] = { "Master", "PCM" };

/* Any one of these may lead to the listener; desktops mute the others. */
static const char *const jack_controls[] = { "Headphone", "Headset", "Speaker",
					     "Front", "Line Out" };

static const char *const speaker_controls[] = {
	"Virtual Front", "Virtual Center", "Virtual LFE",
	"Virtual Side",	 "Virtual Rear",   "Virtual Rear Center",
};

/**
 * struct panel - the mixer of a card
 * @mixer: its controls
 * @index: the card's number
 * @owner: what to call the card
 * @muted_id: the finding for a mute
 * @zero_id: the finding for a volume at zero
 * @level: a volume to suggest, which on hardware must not be loud
 */
struct panel {
	snd_mixer_t *mixer;
	int index;
	const char *owner;
	const char *muted_id;
	const char *zero_id;
	const char *level;
};

static void check_control(struct report *report, const struct panel *panel,
			  const char *name, enum verdict verdict)
{
	struct mixer_level level = mixer_level(panel->mixer, name);

	if (level.muted) {
		report_add(report, verdict, panel->muted_id,
			   "%s of %s is muted%s", name, panel->owner,
			   level.muted < level.channels ? " on one side" : "");
		report_cure(report, "run amixer -c %d set '%s' unmute",
			    panel->index, name);
	}
	if (level.at_zero) {
		report_add(report, verdict, panel->zero_id,
			   "%s of %s is at zero%s", name, panel->owner,
			   level.at_zero < level.channels ? " on one side" :
							    "");
		report_cure(report, "run amixer -c %d set '%s' %s",
			    panel->index, name, panel->level);
	}
}

static void check_jacks(struct report *report, const struct panel *panel)
{
	bool any_open = false;

	for (size_t i = 0; i < ARRAY_SIZE(jack_controls); i++) {
		struct mixer_level level =
			mixer_level(panel->mixer, jack_controls[i]);

		any_open |= level.channels && !level.muted && !level.at_zero;
	}
	if (any_open) {
		check_control(report, panel, "Headphone", VERDICT_NOTE);
		return;
	}
	for (size_t i = 0; i < ARRAY_SIZE(jack_controls); i++)
		check_control(report, panel, jack_controls[i], VERDICT_PROBLEM);
}

static void check_panel(struct report *report, struct panel panel)
{
	snd_mixer_t *mixer __free(mixer) = NULL;

	if (mixer_open(&mixer, panel.index)) {
		report_error(report, "mixer-unreadable");
		return;
	}
	panel.mixer = mixer;
	for (size_t i = 0; i < ARRAY_SIZE(main_controls); i++)
		check_control(report, &panel, main_controls[i],
			      VERDICT_PROBLEM);
	check_jacks(report, &panel);
	/* All of stereo goes through the first; the others may be off by choice. */
	for (size_t i = 0; i < ARRAY_SIZE(speaker_controls); i++)
		check_control(report, &panel, speaker_controls[i],
			      i ? VERDICT_NOTE : VERDICT_PROBLEM);
}

void check_levels(struct report *report, const struct card *card,
		  const struct pinna_status *status)
{
	size_t before = report->count;

	check_panel(report, (struct panel){
				    .index = card->index,
				    .owner = card->device,
				    .muted_id = "muted",
				    .zero_id = "volume-zero",
				    .level = "70%",
			    });
	/* HDMI and S/PDIF, on the later devices, do not pass through the mixer. */
	if (status->flags & PINNA_STATUS_ROUTED && !status->route.device)
		check_panel(report, (struct panel){
					    .index = (int)status->route.card,
					    .owner = "the route's hardware",
					    .muted_id = "hardware-muted",
					    .zero_id = "hardware-volume-zero",
					    .level = "50%",
				    });
	if (report->count == before)
		report_ok(report, "levels", "nothing is muted");
}
