// SPDX-License-Identifier: GPL-2.0-or-later
#include <linux/file.h>
#include <linux/fs.h>
#include <sound/minors.h>

#include "card.h"
#include "sink.h"

#define MIN_BUFFER_MS 2
#define MAX_BUFFER_MS 2000

bool pinna_sink_is_gone(const struct pinna_sink *sink)
{
	return READ_ONCE(sink->substream->runtime->state) ==
	       SNDRV_PCM_STATE_DISCONNECTED;
}

/*
 * ASoC finishes its resume in a work item, after tasks have been thawed. ALSA makes
 * programs wait for that, but not callers in the kernel.
 */
bool pinna_sink_is_asleep(const struct pinna_sink *sink)
{
	return snd_power_get_state(sink->substream->pcm->card) !=
	       SNDRV_CTL_POWER_D0;
}

static void pinna_sink_unpin(struct pinna_sink *sink)
{
	atomic_dec(&sink->substream->runtime->buffer_accessing);
}

/*
 * Read the parameters, and keep them from changing until the unpin, as ALSA's own
 * transfers do. Else a write could be taken for wider frames than it holds.
 */
static int pinna_sink_pin(struct pinna_sink *sink,
			  struct pinna_sink_setup *setup)
{
	struct snd_pcm_runtime *runtime = sink->substream->runtime;

	if (pinna_sink_is_gone(sink))
		return -ENODEV;
	if (!atomic_inc_unless_negative(&runtime->buffer_accessing))
		return -EBUSY;
	if (READ_ONCE(runtime->state) == SNDRV_PCM_STATE_OPEN) {
		pinna_sink_unpin(sink);
		return -EBADFD;
	}
	*setup = (struct pinna_sink_setup){
		.access = runtime->access,
		.format = runtime->format,
		.rate = runtime->rate,
		.channels = runtime->channels,
		.period_frames = runtime->period_size,
		/* Without these, it counts as having no buffer that we can use. */
		.buffer_frames = runtime->dma_area &&
						 !runtime->no_period_wakeup ?
					 runtime->buffer_size :
					 0,
	};
	return 0;
}

/* Comes before anything that reaches the driver. */
static int pinna_sink_pin_for_use(struct pinna_sink *sink)
{
	struct pinna_sink_setup now;
	int err = pinna_sink_pin(sink, &now);

	if (err)
		return err;
	if (memcmp(&now, &sink->setup, sizeof(now)))
		err = -EBADFD;
	else if (pinna_sink_is_asleep(sink))
		err = -ESTRPIPE;
	if (err)
		pinna_sink_unpin(sink);
	return err;
}

static int pinna_sink_ioctl(struct pinna_sink *sink, unsigned int cmd,
			    void *arg)
{
	int err = snd_pcm_kernel_ioctl(sink->substream, cmd, arg);

	/* From ALSA this means no more than a wrong state. */
	return err == -EBADFD ? -EPIPE : err;
}

/* NULL @data is silence. */
static int pinna_sink_transfer(struct pinna_sink *sink, const void *data,
			       u32 frames)
{
	snd_pcm_sframes_t done;
	int err = pinna_sink_pin_for_use(sink);

	if (err)
		return err;
	/* The opener's own prepare resets this. */
	sink->substream->f_flags |= O_NONBLOCK;
	done = snd_pcm_kernel_write(sink->substream, data, frames);
	pinna_sink_unpin(sink);
	return done == frames ? 0 : -EPIPE;
}

int pinna_sink_write_silence(struct pinna_sink *sink, u32 frames)
{
	return pinna_sink_transfer(sink, NULL, frames);
}

int pinna_sink_write(struct pinna_sink *sink, const s32 *out, u32 frames)
{
	enum pinna_format format = pinna_pcm_format(sink->setup.format);
	size_t bytes = pinna_format_bytes(format), i;

	pinna_sample_pack(sink->stereo, format, out, frames, &sink->dither);
	for (i = 0; i < frames; i++)
		memcpy((u8 *)sink->frames + i * sink->setup.channels * bytes,
		       (u8 *)sink->stereo + i * PINNA_EARS * bytes,
		       PINNA_EARS * bytes);
	return pinna_sink_transfer(sink, sink->frames, frames);
}

static int pinna_sink_drop(struct pinna_sink *sink)
{
	int err = pinna_sink_pin_for_use(sink);

	if (err)
		return err;
	err = pinna_sink_ioctl(sink, SNDRV_PCM_IOCTL_DROP, NULL);
	pinna_sink_unpin(sink);
	return err;
}

void pinna_sink_stop(struct pinna_sink *sink)
{
	pinna_sink_drop(sink);
}

int pinna_sink_start(struct pinna_sink *sink)
{
	int err = pinna_sink_drop(sink);

	if (err)
		return err;
	err = pinna_sink_ioctl(sink, SNDRV_PCM_IOCTL_PREPARE, NULL);
	if (err)
		return err;
	sink->dither = (struct pinna_dither){};
	err = pinna_sink_write_silence(sink, sink->setup.buffer_frames);
	/* The opener's start threshold may have seen to it. */
	if (err || snd_pcm_running(sink->substream))
		return err;
	return pinna_sink_ioctl(sink, SNDRV_PCM_IOCTL_START, NULL);
}

static int pinna_sink_room(struct pinna_sink *sink, u32 *room_frames)
{
	struct snd_pcm_runtime *runtime = sink->substream->runtime;
	snd_pcm_uframes_t room;
	bool running;

	snd_pcm_stream_lock_irq(sink->substream);
	running = runtime->state == SNDRV_PCM_STATE_RUNNING;
	room = snd_pcm_playback_avail(runtime);
	snd_pcm_stream_unlock_irq(sink->substream);
	*room_frames = room;
	/* The opener's stop threshold may have let it run on past an underrun. */
	return running && room <= sink->setup.buffer_frames ? 0 : -EPIPE;
}

int pinna_sink_query(struct pinna_sink *sink, u32 *room_frames,
		     u32 *delay_frames)
{
	snd_pcm_sframes_t delay = 0;
	int err = pinna_sink_pin_for_use(sink);

	if (err)
		return err;
	err = pinna_sink_ioctl(sink, SNDRV_PCM_IOCTL_DELAY, &delay);
	if (!err)
		err = pinna_sink_room(sink, room_frames);
	pinna_sink_unpin(sink);
	*delay_frames = clamp_t(snd_pcm_sframes_t, delay, 0,
				sink->setup.buffer_frames + sink->setup.rate);
	return err;
}

static int pinna_sink_woken(wait_queue_entry_t *watch, unsigned int mode,
			    int flags, void *key)
{
	struct pinna_sink *sink = container_of(watch, struct pinna_sink, watch);

	if (pinna_sink_is_gone(sink))
		sink->alert(sink->context);
	return 0;
}

/* Only a live PCM's poll gets this far, so the file's data are a PCM's. */
static void pinna_sink_enqueue(struct file *file, wait_queue_head_t *queue,
			       poll_table *table)
{
	struct pinna_sink *sink = container_of(table, struct pinna_sink, table);
	struct snd_pcm_file *pcm_file = file->private_data;

	sink->substream = pcm_file->substream;
	sink->queue = queue;
	init_waitqueue_func_entry(&sink->watch, pinna_sink_woken);
	add_wait_queue(queue, &sink->watch);
}

/*
 * A file whose card has gone keeps its minor, which may by now be another
 * device's. But such a file can no longer be polled, so the order settles it.
 */
static int pinna_sink_identify(struct pinna_sink *sink)
{
	struct inode *inode = file_inode(sink->file);
	struct snd_pcm *pcm;

	if (!S_ISCHR(inode->i_mode) || imajor(inode) != CONFIG_SND_MAJOR)
		return -ENOTTY;
	pcm = snd_lookup_minor_data(iminor(inode),
				    SNDRV_DEVICE_TYPE_PCM_PLAYBACK);
	if (!pcm)
		return -ENOTTY;
	init_poll_funcptr(&sink->table, pinna_sink_enqueue);
	vfs_poll(sink->file, &sink->table);
	snd_card_unref(pcm->card);
	if (!sink->queue)
		return -ENODEV;
	return sink->file->f_mode & FMODE_WRITE ? 0 : -EBADF;
}

static bool pinna_sink_setup_is_fit(const struct pinna_sink_setup *setup)
{
	return setup->access == SNDRV_PCM_ACCESS_RW_INTERLEAVED &&
	       pinna_pcm_format_is_valid(setup->format) &&
	       setup->channels >= PINNA_EARS &&
	       setup->channels <= PINNA_MAX_ROUTE_CHANNELS &&
	       setup->buffer_frames >=
		       setup->rate * MIN_BUFFER_MS / MSEC_PER_SEC &&
	       setup->buffer_frames <=
		       setup->rate * MAX_BUFFER_MS / MSEC_PER_SEC;
}

static int pinna_sink_take(struct pinna_sink *sink, int fd)
{
	int err;

	sink->file = fget(fd);
	if (!sink->file)
		return -EBADF;
	err = pinna_sink_identify(sink);
	if (err)
		return err;
	err = pinna_sink_pin(sink, &sink->setup);
	if (err)
		return err;
	pinna_sink_unpin(sink);
	return pinna_sink_setup_is_fit(&sink->setup) ? 0 : -EINVAL;
}

struct pinna_sink *pinna_sink_open(int fd, void (*alert)(void *), void *context)
{
	struct pinna_sink *sink = pinna_zalloc(sizeof(*sink));
	int err;

	if (!sink)
		return ERR_PTR(-ENOMEM);
	sink->alert = alert;
	sink->context = context;
	err = pinna_sink_take(sink, fd);
	if (!err)
		return sink;
	pinna_sink_close(sink);
	return ERR_PTR(err);
}

void pinna_sink_close(struct pinna_sink *sink)
{
	if (!sink)
		return;
	if (sink->queue)
		remove_wait_queue(sink->queue, &sink->watch);
	if (sink->file)
		fput(sink->file);
	kvfree(sink);
}
