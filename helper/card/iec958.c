// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/text.h"
#include "card/card.h"
#include "card/iec958.h"

#define SWITCH_NAME "IEC958 Playback Switch"
#define STATUS_NAME "IEC958 Playback Default"

/* HDA moves S/PDIF's controls to this index on a card that also has HDMI. */
#define SPDIF_INDEX_BESIDE_HDMI 16

DEFINE_FREE(value, snd_ctl_elem_value_t *, if (_T) snd_ctl_elem_value_free(_T))

/**
 * struct port - the controls of one output, as they were read
 * @ctl: of its card
 * @on: its switch, or NULL
 * @status: its channel status, or NULL
 */
struct port {
	snd_ctl_t *ctl;
	snd_ctl_elem_value_t *on;
	snd_ctl_elem_value_t *status;
};

static void port_release(struct port *port)
{
	if (port->on)
		snd_ctl_elem_value_free(port->on);
	if (port->status)
		snd_ctl_elem_value_free(port->status);
	if (port->ctl)
		snd_ctl_close(port->ctl);
}
DEFINE_FREE(port, struct port, port_release(&_T))

/* @number is a mixer control's index, or a PCM control's device. NULL if absent. */
static snd_ctl_elem_value_t *read_control(snd_ctl_t *ctl,
					  snd_ctl_elem_iface_t interface,
					  const char *name, int number)
{
	snd_ctl_elem_value_t *value = NULL;

	if (snd_ctl_elem_value_malloc(&value) < 0)
		return NULL;
	snd_ctl_elem_value_set_interface(value, interface);
	snd_ctl_elem_value_set_name(value, name);
	if (interface == SND_CTL_ELEM_IFACE_PCM)
		snd_ctl_elem_value_set_device(value, number);
	else
		snd_ctl_elem_value_set_index(value, number);
	if (snd_ctl_elem_read(ctl, value) >= 0)
		return value;
	snd_ctl_elem_value_free(value);
	return NULL;
}

static bool has_control(snd_ctl_t *ctl, snd_ctl_elem_iface_t interface,
			const char *name, int number)
{
	snd_ctl_elem_value_t *value __free(value) =
		read_control(ctl, interface, name, number);

	return value;
}

enum kind {
	KIND_OTHER,
	KIND_HDMI,
	KIND_SPDIF,
};

/* Old HDMI codecs lack the monitor's description, and a DSP's names vary. */
static enum kind kind_of(snd_ctl_t *ctl, int number)
{
	snd_pcm_info_t *info;
	const char *id;

	snd_pcm_info_alloca(&info);
	snd_pcm_info_set_device(info, number);
	snd_pcm_info_set_stream(info, SND_PCM_STREAM_PLAYBACK);
	if (snd_ctl_pcm_info(ctl, info) < 0)
		return KIND_OTHER;
	id = snd_pcm_info_get_id(info);
	if (strstr(id, "HDMI") ||
	    has_control(ctl, SND_CTL_ELEM_IFACE_PCM, "ELD", number))
		return KIND_HDMI;
	return text_ends_with(id, " Digital") || strstr(id, "IEC958") ?
		       KIND_SPDIF :
		       KIND_OTHER;
}

static int count_hdmi_below(snd_ctl_t *ctl, int limit)
{
	int number = -1, count = 0;

	while (!snd_ctl_pcm_next_device(ctl, &number) && number >= 0 &&
	       number < limit)
		count += kind_of(ctl, number) == KIND_HDMI;
	return count;
}

/*
 * The mixer's controls do not name their PCM: they are numbered in the order of
 * the HDMI devices, be those 3, 7 and 8 or, behind a DSP, 3, 4 and 5. -1 for none.
 */
static int mixer_index(snd_ctl_t *ctl, int number)
{
	enum kind kind = kind_of(ctl, number);

	if (kind == KIND_HDMI)
		return count_hdmi_below(ctl, number);
	if (kind != KIND_SPDIF)
		return -1;
	return has_control(ctl, SND_CTL_ELEM_IFACE_MIXER, SWITCH_NAME,
			   SPDIF_INDEX_BESIDE_HDMI) ?
		       SPDIF_INDEX_BESIDE_HDMI :
		       0;
}

/* Returns alsa-lib's answer. */
static int port_read(struct port *port, const struct device *device)
{
	int err = device_open_control(&port->ctl, device->card, 0);
	int index;

	if (err < 0)
		return err;
	port->status = read_control(port->ctl, SND_CTL_ELEM_IFACE_PCM,
				    STATUS_NAME, device->number);
	index = mixer_index(port->ctl, device->number);
	if (index < 0)
		return 0;
	port->on = read_control(port->ctl, SND_CTL_ELEM_IFACE_MIXER,
				SWITCH_NAME, index);
	if (!port->status)
		port->status = read_control(port->ctl, SND_CTL_ELEM_IFACE_MIXER,
					    STATUS_NAME, index);
	return 0;
}

static bool is_off(const struct port *port)
{
	return port->on && !snd_ctl_elem_value_get_boolean(port->on, 0);
}

/* A player that is killed while it passes AC-3 through leaves it so. */
static bool is_marked_as_data(const struct port *port)
{
	snd_aes_iec958_t bits;

	if (!port->status)
		return false;
	snd_ctl_elem_value_get_iec958(port->status, &bits);
	return bits.status[0] & IEC958_AES0_NONAUDIO;
}

static int mark_as_audio(const struct port *port)
{
	snd_aes_iec958_t bits;

	snd_ctl_elem_value_get_iec958(port->status, &bits);
	bits.status[0] &= ~IEC958_AES0_NONAUDIO;
	snd_ctl_elem_value_set_iec958(port->status, &bits);
	return snd_ctl_elem_write(port->ctl, port->status);
}

static int switch_on(const struct port *port)
{
	snd_ctl_elem_value_set_boolean(port->on, 0, 1);
	return snd_ctl_elem_write(port->ctl, port->on);
}

bool iec958_is_silenced(const struct device *device)
{
	struct port port __free(port) = { 0 };

	return port_read(&port, device) >= 0 &&
	       (is_off(&port) || is_marked_as_data(&port));
}

int iec958_enable(const struct device *device)
{
	struct port port __free(port) = { 0 };
	int err = port_read(&port, device);

	if (err >= 0 && is_marked_as_data(&port))
		err = mark_as_audio(&port);
	if (err >= 0 && is_off(&port))
		err = switch_on(&port);
	if (err >= 0)
		return 0;
	return failure(
		-err, "%s: cannot switch its digital output on: %s; %s",
		device->name, snd_strerror(err),
		err == -EPERM ?
			"close the program that has locked its IEC958 controls" :
			"see pinna doctor");
}
