// SPDX-License-Identifier: GPL-2.0-or-later
#include <strings.h>

#include "base/error.h"
#include "base/text.h"
#include "card/card.h"
#include "signal/quantise.h"

const u32 card_rates[] = { 44100, 48000, 88200, 96000, 176400, 192000, 0 };

static void ignore_alsa_message(const char *file, int line,
				const char *function, int err,
				const char *format, ...)
{
	(void)file, (void)line, (void)function, (void)err, (void)format;
}

void card_quieten_alsa(void)
{
	snd_lib_error_set_handler(ignore_alsa_message);
}

static const char *cure_for(int err)
{
	switch (-err) {
	case EACCES:
	case EPERM:
		return PERMISSION_CURE;
	case EBUSY:
		return "close the programs that use the card, sound servers too";
	case ESTALE:
		return "the card's rate has just changed, so try again";
	case ENOMEM:
		return "free some memory or use a shorter filter";
	case EPROTO:
	case ENOTTY:
	case E2BIG:
		return "install the module and pinna from the same release";
	default:
		return "see the kernel's log (dmesg)";
	}
}

int card_failure(const struct card *card, const char *action, int err)
{
	return failure(-err, "%s: cannot %s: %s; %s", card->device, action,
		       snd_strerror(err), cure_for(err));
}

/* Fills in the names of card @card->index; true if Pinna drives it. */
static bool identify(struct card *card)
{
	snd_ctl_t *ctl __free(ctl) = NULL;
	snd_ctl_card_info_t *info;

	snd_ctl_card_info_alloca(&info);
	snprintf(card->device, sizeof(card->device), "hw:%d", card->index);
	if (snd_ctl_open(&ctl, card->device, SND_CTL_READONLY) < 0 ||
	    snd_ctl_card_info(ctl, info) < 0)
		return false;
	text_copy_clean(card->id, sizeof(card->id),
			snd_ctl_card_info_get_id(info));
	snprintf(card->device, sizeof(card->device), "hw:%s", card->id);
	return !strcmp(snd_ctl_card_info_get_driver(info), PINNA_DRIVER_NAME);
}

static bool is_called(const struct card *card, const char *name)
{
	double number;

	if (!strncasecmp(name, "hw:", 3))
		name += 3;
	return !strcasecmp(name, card->id) ||
	       (text_to_number(name, &number) && number == card->index);
}

static int find(struct card *card, const char *wanted)
{
	char others[256] = "";

	if (snd_config_update() < 0)
		return failure(
			EINVAL,
			"ALSA's configuration has a fault; correct ~/.asoundrc or /etc/asound.conf, in which aplay -L finds it");
	card->index = -1;
	while (!snd_card_next(&card->index) && card->index >= 0) {
		if (!identify(card))
			continue;
		if (!wanted || is_called(card, wanted))
			return 0;
		text_append(others, sizeof(others), "%s%s", *others ? ", " : "",
			    card->id);
	}
	if (*others)
		return failure(ENODEV,
			       "%s: not a Pinna card; give --card one of: %s",
			       wanted, others);
	if (!access(MODULE_IN_SYSFS, F_OK))
		return failure(
			EACCES,
			"snd-pinna is loaded, but no Pinna card in /dev/snd can be opened; " PERMISSION_CURE);
	return failure(
		ENODEV,
		"no Pinna card: the module is not loaded; run sudo modprobe snd-pinna");
}

int card_open(struct card *card, const char *wanted, enum card_access access)
{
	int mode = access == CARD_WRITE ? SND_HWDEP_OPEN_DUPLEX :
					  SND_HWDEP_OPEN_READ;
	char name[16];
	int err;

	card_quieten_alsa();
	err = find(card, wanted);
	if (err)
		return err;
	snprintf(name, sizeof(name), "hw:%d,0", card->index);
	err = snd_hwdep_open(&card->hwdep, name, mode);
	return err < 0 ? card_failure(card, "open", err) : 0;
}

static int call(const struct card *card, unsigned int request, void *argument,
		const char *action)
{
	int err = snd_hwdep_ioctl(card->hwdep, request, argument);

	return err < 0 ? card_failure(card, action, err) : 0;
}

/* Whoever loaded the filter chose its name. */
static void clean_field(char *field, size_t size)
{
	char raw[PINNA_NAME_BYTES + 1] = "";

	memcpy(raw, field, min_t(size_t, size, PINNA_NAME_BYTES));
	text_copy_clean(field, size, raw);
}

int card_status(const struct card *card, struct pinna_status *status)
{
	int err;

	*status = (struct pinna_status){ .size = sizeof(*status) };
	err = call(card, PINNA_IOCTL_STATUS, status, "read the status");
	if (err)
		return err;
	if (status->version != PINNA_ABI_VERSION || !status->rate ||
	    status->inputs > PINNA_MAX_INPUTS)
		return card_failure(card, "understand the module", -EPROTO);
	clean_field(status->name, sizeof(status->name));
	clean_field(status->isa, sizeof(status->isa));
	clean_field(status->release, sizeof(status->release));
	return 0;
}

int card_set_rate(const struct card *card, u32 rate)
{
	struct pinna_rate request = { .size = sizeof(request), .rate = rate };
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err || status.rate == rate)
		return err;
	return call(card, PINNA_IOCTL_SET_RATE, &request, "change the rate");
}

int card_load(const struct card *card, const struct pinna_filter *filter,
	      u32 rate, const char *name, u64 cookie)
{
	struct pinna_load load = {
		.size = sizeof(load),
		.version = PINNA_ABI_VERSION,
		.rate = rate,
		.block_frames = filter->block_frames,
		.inputs = filter->inputs,
		.taps = filter->taps,
		.frac_bits = filter->frac_bits,
		.data = (uintptr_t)filter->data,
		.data_bytes = quantised_bytes(filter),
		.cookie = cookie,
		.swing = filter->swing,
		.drc = filter->drc,
	};

	memcpy(load.slot, filter->slot, filter->inputs);
	text_copy_clean(load.name, sizeof(load.name), name);
	return call(card, PINNA_IOCTL_LOAD, &load, "load the filter");
}

int card_unload(const struct card *card)
{
	int err = snd_hwdep_ioctl(card->hwdep, PINNA_IOCTL_UNLOAD, NULL);

	return err < 0 ? card_failure(card, "unload the filter", err) : 0;
}

int card_update(const struct card *card, const struct pinna_filter *filter,
		const struct pinna_patch *patch, u64 loads,
		struct pinna_pose pose)
{
	struct pinna_update update = {
		.size = sizeof(update),
		.taps = patch->taps,
		.loads = loads,
		.data = (uintptr_t)patch->data,
		.data_bytes =
			pinna_filter_values(filter, patch->taps) * sizeof(s32),
		.pose = pose,
	};

	return call(card, PINNA_IOCTL_UPDATE, &update, "turn the filter");
}
