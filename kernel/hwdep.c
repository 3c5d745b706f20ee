// SPDX-License-Identifier: GPL-2.0-or-later
/* The ioctls of include/pinna.h. */
#include <linux/compat.h>
#include <linux/device.h>
#include <linux/fs.h>
#include <linux/uaccess.h>
#include <sound/hwdep.h>

#include "card.h"

/* Each structure's size in the first release: the least that a caller has. */
#define LOAD_SIZE_V1 offsetofend(struct pinna_load, reserved)
#define RATE_SIZE_V1 offsetofend(struct pinna_rate, reserved)
#define ROUTE_SIZE_V1 offsetofend(struct pinna_route, reserved)

/* Of the status, a caller may ask for as little as the version. */
#define STATUS_SIZE_MIN offsetofend(struct pinna_status, version)

static int pinna_hwdep_fetch(void *dst, size_t known, size_t least,
			     const void __user *arg)
{
	u32 size;

	if (get_user(size, (const u32 __user *)arg))
		return -EFAULT;
	if (size < least)
		return -EINVAL;
	if (size > PAGE_SIZE)
		return -E2BIG;
	return copy_struct_from_user(dst, known, arg, size);
}

static void pinna_hwdep_describe_filter(const struct pinna_card *pinna,
					struct pinna_status *status)
{
	const struct pinna_upload *upload = &pinna->upload;

	if (upload->filter.data)
		status->flags |= PINNA_STATUS_LOADED;
	if (pinna->surround)
		status->flags |= PINNA_STATUS_SURROUND;
	status->inputs = upload->filter.inputs;
	status->taps = upload->filter.taps;
	status->cookie = upload->cookie;
	status->loads = pinna->loads;
	memcpy(status->slot, upload->filter.slot, sizeof(status->slot));
	memcpy(status->name, upload->name, sizeof(status->name));
}

static void pinna_hwdep_describe_audio(const struct pinna_card *pinna,
				       struct pinna_status *status)
{
	struct pinna_engine_stats stats;
	u32 i;

	for (i = 0; i < PINNA_STREAMS; i++) {
		if (READ_ONCE(pinna->streams[i].state) == PINNA_STREAM_STOPPED)
			continue;
		if (i == PINNA_CAPTURE)
			status->flags |= PINNA_STATUS_CAPTURING;
		else
			status->streams++;
	}
	if (pinna->route.sink)
		status->flags |= PINNA_STATUS_ROUTED;
	if (pinna->route.running)
		status->flags |= PINNA_STATUS_ROUTE_RUNNING;
	status->route = pinna->route.status;
	pinna_engine_get_stats(pinna->engine, &stats);
	status->rate = pinna->clock.rate;
	status->block_frames = stats.block_frames;
	status->latency_frames = stats.latency_frames;
	status->limiter_gain = stats.limiter_gain;
	status->limited_frames = pinna->limited_frames + stats.limited_frames;
	status->load_ppm = pinna->meter.load_ppm;
	status->peak_load_ppm = pinna->meter.peak_load_ppm;
	status->frames = pinna->meter.frames;
	status->xruns = atomic64_read(&pinna->xruns);
}

static int pinna_hwdep_status(struct pinna_card *pinna, void __user *arg)
{
	struct pinna_status status = { .version = PINNA_ABI_VERSION };

	if (get_user(status.size, (u32 __user *)arg))
		return -EFAULT;
	if (status.size < STATUS_SIZE_MIN)
		return -EINVAL;
	status.size = min_t(u32, status.size, sizeof(status));
	strscpy(status.isa, pinna->isa->name, sizeof(status.isa));
	strscpy(status.release, PINNA_RELEASE, sizeof(status.release));

	rt_mutex_lock(&pinna->audio_lock);
	pinna_hwdep_describe_filter(pinna, &status);
	pinna_hwdep_describe_audio(pinna, &status);
	rt_mutex_unlock(&pinna->audio_lock);
	return copy_to_user(arg, &status, status.size) ? -EFAULT : 0;
}

/* Check and take over all of a request but its taps. */
static int pinna_hwdep_parse(const struct pinna_load *load,
			     struct pinna_upload *upload)
{
	struct pinna_filter *filter = &upload->filter;
	int err;

	if (load->version != PINNA_ABI_VERSION)
		return -EPROTO;
	if (load->flags ||
	    memchr_inv(load->reserved, 0, sizeof(load->reserved)) ||
	    !memchr(load->name, 0, sizeof(load->name)))
		return -EINVAL;

	filter->block_frames = load->block_frames ?: PINNA_DEFAULT_BLOCK;
	filter->inputs = load->inputs;
	filter->taps = load->taps;
	filter->frac_bits = load->frac_bits;
	memcpy(filter->slot, load->slot, sizeof(filter->slot));
	err = pinna_filter_check_shape(filter);
	if (err)
		return err;
	if (memchr_inv(load->slot + load->inputs, 0,
		       sizeof(load->slot) - load->inputs))
		return -EINVAL;
	if (load->data_bytes !=
	    (u64)load->inputs * PINNA_EARS * load->taps * sizeof(s32))
		return -EMSGSIZE;
	/* On a 32-bit kernel, the top of an address would be dropped. */
	if (load->data != (uintptr_t)load->data)
		return -EFAULT;

	upload->cookie = load->cookie;
	strscpy_pad(upload->name, load->name, sizeof(upload->name));
	return 0;
}

static int pinna_hwdep_upload(struct pinna_card *pinna,
			      const struct pinna_load *load,
			      struct pinna_upload *upload)
{
	s32 *taps = pinna_zalloc(load->data_bytes);
	int err = -EFAULT;

	if (!taps)
		return -ENOMEM;
	upload->filter.data = taps;
	if (!copy_from_user(taps, u64_to_user_ptr(load->data),
			    load->data_bytes))
		err = pinna_loader_load(pinna, upload, load->rate);
	kvfree(upload->filter.data);
	return err;
}

static int pinna_hwdep_load(struct pinna_card *pinna, const void __user *arg)
{
	struct pinna_upload upload = {};
	struct pinna_load load;
	int err;

	err = pinna_hwdep_fetch(&load, sizeof(load), LOAD_SIZE_V1, arg);
	if (err)
		return err;
	err = pinna_hwdep_parse(&load, &upload);
	if (err)
		return err;
	/* Not the loader lock: the caller's pages can be slow to come. */
	if (mutex_lock_interruptible(&pinna->upload_lock))
		return -ERESTARTSYS;
	err = pinna_hwdep_upload(pinna, &load, &upload);
	mutex_unlock(&pinna->upload_lock);
	return err;
}

static int pinna_hwdep_set_rate(struct pinna_card *pinna,
				const void __user *arg)
{
	struct pinna_rate rate;
	int err;

	err = pinna_hwdep_fetch(&rate, sizeof(rate), RATE_SIZE_V1, arg);
	if (err)
		return err;
	if (memchr_inv(rate.reserved, 0, sizeof(rate.reserved)))
		return -EINVAL;
	return pinna_loader_set_rate(pinna, rate.rate);
}

static int pinna_hwdep_route(struct pinna_card *pinna, const void __user *arg)
{
	struct pinna_route route;
	int err;

	err = pinna_hwdep_fetch(&route, sizeof(route), ROUTE_SIZE_V1, arg);
	if (err)
		return err;
	if (memchr_inv(route.reserved, 0, sizeof(route.reserved)))
		return -EINVAL;
	return pinna_route_set(pinna, route.fd);
}

static int pinna_hwdep_unroute(struct pinna_card *pinna)
{
	pinna_route_clear(pinna);
	return 0;
}

static int pinna_hwdep_ioctl(struct snd_hwdep *hwdep, struct file *file,
			     unsigned int cmd, unsigned long address)
{
	struct pinna_card *pinna = hwdep->private_data;
	void __user *arg = (void __user *)address;
	bool writable = file->f_mode & FMODE_WRITE;

	switch (cmd) {
	case PINNA_IOCTL_STATUS:
		return pinna_hwdep_status(pinna, arg);
	case PINNA_IOCTL_LOAD:
		return writable ? pinna_hwdep_load(pinna, arg) : -EBADF;
	case PINNA_IOCTL_UNLOAD:
		return writable ? pinna_loader_unload(pinna) : -EBADF;
	case PINNA_IOCTL_SET_RATE:
		return writable ? pinna_hwdep_set_rate(pinna, arg) : -EBADF;
	case PINNA_IOCTL_ROUTE:
		return writable ? pinna_hwdep_route(pinna, arg) : -EBADF;
	case PINNA_IOCTL_UNROUTE:
		return writable ? pinna_hwdep_unroute(pinna) : -EBADF;
	default:
		return -ENOTTY;
	}
}

static int pinna_hwdep_ioctl_compat(struct snd_hwdep *hwdep, struct file *file,
				    unsigned int cmd, unsigned long address)
{
	return pinna_hwdep_ioctl(hwdep, file, cmd,
				 (unsigned long)compat_ptr(address));
}

int pinna_hwdep_create(struct pinna_card *pinna)
{
	struct snd_hwdep *hwdep;
	int err;

	err = snd_hwdep_new(pinna->card, PINNA_DRIVER_NAME, 0, &hwdep);
	if (err)
		return err;
	strscpy(hwdep->name, pinna->card->shortname, sizeof(hwdep->name));
	hwdep->private_data = pinna;
	hwdep->ops.ioctl = pinna_hwdep_ioctl;
	hwdep->ops.ioctl_compat = pinna_hwdep_ioctl_compat;
	return 0;
}
