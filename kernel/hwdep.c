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
#define ATTACH_SIZE_V1 offsetofend(struct pinna_attach, reserved)
#define STEP_SIZE_V1 offsetofend(struct pinna_step, reserved)
#define UPDATE_SIZE_V1 offsetofend(struct pinna_update, reserved)

/* Two sets of the most taps, for the most inputs. */
#define MAX_UPDATE_BYTES                                   \
	(2 * sizeof(s32) * PINNA_MAX_INPUTS * PINNA_EARS * \
	 PINNA_MAX_UPDATE_TAPS)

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

static int pinna_hwdep_status(struct pinna_card *pinna, void __user *arg)
{
	struct pinna_status status = {};

	if (get_user(status.size, (u32 __user *)arg))
		return -EFAULT;
	if (status.size < STATUS_SIZE_MIN)
		return -EINVAL;
	status.size = min_t(u32, status.size, sizeof(status));
	pinna_status_fill(pinna, &status);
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
	filter->swing = load->swing;
	filter->drc = load->drc;
	memcpy(filter->slot, load->slot, sizeof(filter->slot));
	err = pinna_filter_check_shape(filter);
	if (err)
		return err;
	if (memchr_inv(load->slot + load->inputs, 0,
		       sizeof(load->slot) - load->inputs))
		return -EINVAL;
	if (load->data_bytes !=
	    pinna_filter_values(filter, filter->taps) * sizeof(s32))
		return -EMSGSIZE;

	upload->cookie = load->cookie;
	strscpy_pad(upload->name, load->name, sizeof(upload->name));
	return 0;
}

/* Returns the taps with the upload lock held, or an ERR_PTR() without it. */
static s32 *pinna_hwdep_get_taps(struct pinna_card *pinna, u64 address,
				 size_t bytes)
{
	s32 *taps;
	int err;

	/* On a 32-bit kernel, the top of an address would be dropped. */
	if (address != (uintptr_t)address)
		return ERR_PTR(-EFAULT);
	/* Not the loader lock: the caller's pages can be slow to come. */
	if (mutex_lock_interruptible(&pinna->upload_lock))
		return ERR_PTR(-ERESTARTSYS);
	taps = pinna_zalloc(bytes);
	if (taps && !copy_from_user(taps, u64_to_user_ptr(address), bytes))
		return taps;
	err = taps ? -EFAULT : -ENOMEM;
	kvfree(taps);
	mutex_unlock(&pinna->upload_lock);
	return ERR_PTR(err);
}

static void pinna_hwdep_put_taps(struct pinna_card *pinna, const s32 *taps)
{
	kvfree(taps);
	mutex_unlock(&pinna->upload_lock);
}

/* With the compressor's bands in each, these two are too large for the stack. */
struct pinna_hwdep_request {
	struct pinna_load load;
	struct pinna_upload upload;
};

static int pinna_hwdep_upload(struct pinna_card *pinna, struct pinna_load *load,
			      struct pinna_upload *upload,
			      const void __user *arg)
{
	int err = pinna_hwdep_fetch(load, sizeof(*load), LOAD_SIZE_V1, arg);

	if (err)
		return err;
	err = pinna_hwdep_parse(load, upload);
	if (err)
		return err;
	upload->filter.data =
		pinna_hwdep_get_taps(pinna, load->data, load->data_bytes);
	if (IS_ERR(upload->filter.data))
		return PTR_ERR(upload->filter.data);
	err = pinna_loader_load(pinna, upload, load->rate);
	pinna_hwdep_put_taps(pinna, upload->filter.data);
	return err;
}

static int pinna_hwdep_load(struct pinna_card *pinna, const void __user *arg)
{
	struct pinna_hwdep_request *request = pinna_zalloc(sizeof(*request));
	int err;

	if (!request)
		return -ENOMEM;
	err = pinna_hwdep_upload(pinna, &request->load, &request->upload, arg);
	kvfree(request);
	return err;
}

static int pinna_hwdep_update(struct pinna_card *pinna, const void __user *arg)
{
	struct pinna_update update;
	s32 *taps;
	int err;

	err = pinna_hwdep_fetch(&update, sizeof(update), UPDATE_SIZE_V1, arg);
	if (err)
		return err;
	if (!update.taps ||
	    memchr_inv(update.reserved, 0, sizeof(update.reserved)))
		return -EINVAL;
	if (update.taps > PINNA_MAX_UPDATE_TAPS)
		return -E2BIG;
	if (!update.data_bytes || update.data_bytes > MAX_UPDATE_BYTES)
		return -EMSGSIZE;
	taps = pinna_hwdep_get_taps(pinna, update.data, update.data_bytes);
	if (IS_ERR(taps))
		return PTR_ERR(taps);
	err = pinna_loader_update(pinna, &update, taps);
	pinna_hwdep_put_taps(pinna, taps);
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

static int pinna_hwdep_attach(struct pinna_card *pinna, const struct file *file,
			      const void __user *arg)
{
	struct pinna_attach attach;
	int err;

	err = pinna_hwdep_fetch(&attach, sizeof(attach), ATTACH_SIZE_V1, arg);
	if (err)
		return err;
	if ((attach.flags &
	     ~(PINNA_ATTACH_TAKES_VOLUME | PINNA_ATTACH_FRONT_ONLY)) ||
	    memchr_inv(attach.reserved, 0, sizeof(attach.reserved)))
		return -EINVAL;
	if (attach.delay_frames > PINNA_MAX_DELAY_FRAMES)
		return -ERANGE;
	return pinna_caller_attach(pinna, file, &attach);
}

static bool pinna_step_takes(u8 slot)
{
	return slot < PINNA_SLOT_SPEAKERS || pinna_slot_is_stereo(slot);
}

static int pinna_hwdep_step(struct pinna_card *pinna, const struct file *file,
			    const void __user *arg)
{
	struct pinna_step step;
	int err;
	u32 i;

	err = pinna_hwdep_fetch(&step, sizeof(step), STEP_SIZE_V1, arg);
	if (err)
		return err;
	if (!step.frames || !step.channels ||
	    memchr_inv(step.reserved, 0, sizeof(step.reserved)))
		return -EINVAL;
	if (step.frames > PINNA_MAX_STEP_FRAMES ||
	    step.channels > PINNA_MAX_STEP_CHANNELS)
		return -E2BIG;
	if (step.delay_frames > PINNA_MAX_DELAY_FRAMES)
		return -ERANGE;
	if (step.in != (uintptr_t)step.in || step.out != (uintptr_t)step.out)
		return -EFAULT;
	for (i = 0; i < PINNA_MAX_STEP_CHANNELS; i++)
		if (i < step.channels ? !pinna_step_takes(step.slot[i]) :
					step.slot[i])
			return -EINVAL;
	pinna_layout_settle(step.slot, step.channels);
	return pinna_caller_step(pinna, file, &step);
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
	case PINNA_IOCTL_UPDATE:
		return writable ? pinna_hwdep_update(pinna, arg) : -EBADF;
	case PINNA_IOCTL_UNLOAD:
		return writable ? pinna_loader_unload(pinna) : -EBADF;
	case PINNA_IOCTL_SET_RATE:
		return writable ? pinna_hwdep_set_rate(pinna, arg) : -EBADF;
	case PINNA_IOCTL_ROUTE:
		return writable ? pinna_hwdep_route(pinna, arg) : -EBADF;
	case PINNA_IOCTL_UNROUTE:
		return writable ? pinna_hwdep_unroute(pinna) : -EBADF;
	case PINNA_IOCTL_ATTACH:
		return writable ? pinna_hwdep_attach(pinna, file, arg) : -EBADF;
	case PINNA_IOCTL_STEP:
		return writable ? pinna_hwdep_step(pinna, file, arg) : -EBADF;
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

static int pinna_hwdep_release(struct snd_hwdep *hwdep, struct file *file)
{
	pinna_caller_detach(hwdep->private_data, file);
	return 0;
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
	hwdep->ops.release = pinna_hwdep_release;
	hwdep->ops.ioctl = pinna_hwdep_ioctl;
	hwdep->ops.ioctl_compat = pinna_hwdep_ioctl_compat;
	return 0;
}
