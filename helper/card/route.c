// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "card/iec958.h"
#include "card/pcm.h"
#include "card/route.h"

#define PERIODS 4

static int unfit(const struct device *device, const char *lack)
{
	return failure(EINVAL, "%s: %s; use pinna bridge plughw%s",
		       device->name, lack, strchr(device->name, ':'));
}

static int choose_samples(snd_pcm_t *pcm, snd_pcm_hw_params_t *hw,
			  const struct device *device, u32 rate)
{
	struct pcm_params params = { .rate = rate,
				     .channels = PINNA_EARS,
				     .max_channels = PINNA_MAX_ROUTE_CHANNELS,
				     .integers = true };
	int refusal = pcm_choose_samples(pcm, hw, &params);

	if (refusal == PCM_NO_RATE)
		return failure(
			EINVAL,
			"%s: cannot play at %u Hz; choose a rate that it has with pinna load --rate",
			device->name, rate);
	if (refusal == PCM_NO_CHANNELS)
		return unfit(device, "has too few or too many channels");
	if (refusal)
		return unfit(
			device,
			"takes no interleaved little-endian integer samples");
	return 0;
}

static int choose_buffer(snd_pcm_t *pcm, snd_pcm_hw_params_t *hw, u32 rate,
			 u32 buffer_ms)
{
	snd_pcm_uframes_t least = rate * ROUTE_MIN_BUFFER_MS / 1000;
	snd_pcm_uframes_t buffer = rate * buffer_ms / 1000;
	snd_pcm_uframes_t period = buffer / PERIODS;
	int err = snd_pcm_hw_params_set_buffer_size_min(pcm, hw, &least);

	if (err >= 0)
		err = snd_pcm_hw_params_set_period_size_near(pcm, hw, &period,
							     NULL);
	if (err >= 0)
		err = snd_pcm_hw_params_set_buffer_size_near(pcm, hw, &buffer);
	return err < 0 ? err : snd_pcm_hw_params(pcm, hw);
}

static int hardware_failure(const struct device *device, const char *action,
			    int err)
{
	char holder[96];

	if (err != -EBUSY)
		return failure(-err, "%s: cannot %s: %s; see pinna doctor",
			       device->name, action, snd_strerror(err));
	device_holder(device, holder, sizeof(holder));
	return failure(
		EBUSY,
		"%s: is held by %s; close that, or under a sound server run pinna setup",
		device->name, holder);
}

static int open_hardware(snd_pcm_t **pcm, const struct device *device, u32 rate,
			 u32 buffer_ms)
{
	int err = snd_pcm_open(pcm, device->name, SND_PCM_STREAM_PLAYBACK,
			       SND_PCM_NONBLOCK);
	snd_pcm_hw_params_t *hw;

	snd_pcm_hw_params_alloca(&hw);
	if (err >= 0)
		err = snd_pcm_hw_params_any(*pcm, hw);
	if (err < 0)
		return hardware_failure(device, "open", err);
	err = choose_samples(*pcm, hw, device, rate);
	if (err)
		return err;
	err = choose_buffer(*pcm, hw, rate, buffer_ms);
	if (err >= 0)
		err = pcm_set_thresholds(*pcm, PCM_START_BY_HAND);
	return err < 0 ? hardware_failure(device, "set its buffer up", err) : 0;
}

static int hand_over(const struct card *card, const struct device *device,
		     u32 rate, u32 buffer_ms)
{
	struct pinna_route request = { .size = sizeof(request) };
	int null __free(close) = open("/dev/null", O_RDWR | O_CLOEXEC);
	snd_pcm_t *pcm __free(pcm) = NULL;
	struct pollfd poll_fd = { .fd = -1 };
	int err;

	if (null < 0)
		return failure_errno("/dev/null", "open");
	err = open_hardware(&pcm, device, rate, buffer_ms);
	if (!err)
		err = iec958_enable(device);
	if (err)
		return err;
	snd_pcm_poll_descriptors(pcm, &poll_fd, 1);
	request.fd = poll_fd.fd;
	err = snd_hwdep_ioctl(card->hwdep, PINNA_IOCTL_ROUTE, &request);
	if (err == -ELOOP)
		return failure(
			ELOOP,
			"%s: its sound would come back into %s; choose a real output",
			device->name, card->device);
	if (err < 0)
		return card_failure(card, "take the route", err);
	/* Closing would undo the set-up, so give alsa-lib something else to close. */
	dup3(null, request.fd, O_CLOEXEC);
	return 0;
}

int route_stop(const struct card *card)
{
	int err = snd_hwdep_ioctl(card->hwdep, PINNA_IOCTL_UNROUTE, NULL);

	return err < 0 ? card_failure(card, "end the route", err) : 0;
}

u32 route_buffer_ms(const struct pinna_status *status)
{
	u64 ms = (status->route.buffer_frames * 1000ULL + status->rate / 2) /
		 status->rate;

	return clamp_t(u64, ms, ROUTE_MIN_BUFFER_MS, ROUTE_MAX_BUFFER_MS);
}

/* Goes back to the route in @before, and keeps the message of what failed. */
static int fall_back(const struct card *card, const struct device *device,
		     const struct pinna_status *before, int err)
{
	char message[512];

	snprintf(message, sizeof(message), "%s", failure_message());
	hand_over(card, device, before->rate, route_buffer_ms(before));
	error_set("%s", message);
	return err;
}

int route_start(const struct card *card, const struct device *device,
		u32 buffer_ms)
{
	struct pinna_status status;
	int err = card_status(card, &status);

	if (err)
		return err;
	if (!(status.flags & PINNA_STATUS_ROUTED) ||
	    (int)status.route.card != device->card ||
	    (int)status.route.device != device->number)
		return hand_over(card, device, status.rate, buffer_ms);

	/* The module itself keeps the device busy. */
	err = route_stop(card);
	if (!err)
		err = hand_over(card, device, status.rate, buffer_ms);
	return err ? fall_back(card, device, &status, err) : 0;
}

/* A new rate unloads the filter, so first see that the hardware has it. */
static int try_rate(const struct device *device, u32 rate, u32 buffer_ms)
{
	snd_pcm_t *pcm __free(pcm) = NULL;

	return open_hardware(&pcm, device, rate, buffer_ms);
}

int route_set_rate(const struct card *card, u32 rate)
{
	struct pinna_status status;
	struct device device;
	int err = card_status(card, &status);

	if (err)
		return err;
	if (status.rate == rate || !(status.flags & PINNA_STATUS_ROUTED))
		return card_set_rate(card, rate);
	if (status.streams)
		return card_failure(card, "change the rate", -EBUSY);
	err = device_at(&device, (int)status.route.card,
			(int)status.route.device);
	if (!err)
		err = route_stop(card);
	if (err)
		return err;
	err = try_rate(&device, rate, route_buffer_ms(&status));
	if (!err)
		err = card_set_rate(card, rate);
	if (err)
		return fall_back(card, &device, &status, err);
	return hand_over(card, &device, rate, route_buffer_ms(&status));
}
