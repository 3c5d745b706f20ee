// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A sound card for tests of the direct route, with the habits of real drivers.
 * The module's parameters turn each habit on and off while it runs, and
 * /proc/asound/Quirky/played holds what a listener has been sent since a PCM was
 * last opened. Use one PCM at a time.
 *
 * Its pointer moves by at most a period each time that it is read, and waits for
 * a writer that is late: so a slow guest loses no frame. It has no interrupt,
 * which the route does not need and other players do.
 */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>
#include <sound/asoundef.h>
#include <sound/control.h>
#include <sound/core.h>
#include <sound/info.h>
#include <sound/pcm.h>

#define RATE 48000
#define FRAME_BYTES (2 * sizeof(s32))
#define PLAYED_FRAMES (30 * RATE)

/* snd-usb-audio never takes the last packet out of the ring. */
#define PACKET_FRAMES (RATE / 1000)

/* Out of the way of the cards that other tests expect. */
#define CARD_INDEX 7

#define NO_SWITCH (-1)

/**
 * struct quirky_output - a PCM, and the controls of its socket
 * @device: its number
 * @id: its name
 * @has_eld: whether it has the control that describes a monitor
 * @switch_index: of its switch and status in the mixer, as HDA numbers them
 * @has_own_status: whether the status is a control of the PCM, as in hdmi-codec
 * @on: the switch
 * @status: the first byte of the channel status
 */
struct quirky_output {
	int device;
	const char *id;
	bool has_eld;
	int switch_index;
	bool has_own_status;
	bool on;
	u8 status;
};

static struct quirky_output outputs[] = {
	{ 0, "Codec Analog", .switch_index = NO_SWITCH },
	{ 1, "Codec Digital", .switch_index = 16 },
	{ 3, "HDMI 0", .switch_index = 0 },
	{ 4, "Display (*)", .has_eld = true, .switch_index = 1 },
	{ 5, "i2s-hifi-0", .has_eld = true, .switch_index = NO_SWITCH,
	  .has_own_status = true },
};

static struct platform_device *device;

/* The lock of the parameters keeps it for quirky_set_resuming(). */
static struct snd_card *card;

/* The lock of the PCM in use protects these. */
static void *played;
static u32 played_frames;
static u32 pos_frames;
static ktime_t next_period;

static uint burst_ms;
module_param(burst_ms, uint, 0644);
MODULE_PARM_DESC(burst_ms, "Take this much at once on a start, as USB does");

static bool refusing;
module_param(refusing, bool, 0644);
MODULE_PARM_DESC(refusing, "Fail to start");

static bool stuck;
module_param(stuck, bool, 0644);
MODULE_PARM_DESC(stuck, "Start, but play nothing");

static bool left_as_data;
module_param(left_as_data, bool, 0644);
MODULE_PARM_DESC(left_as_data,
		 "Appear with digital outputs marked as not audio");

static uint starts;
module_param(starts, uint, 0644);
MODULE_PARM_DESC(starts, "Counts the attempts to start");

static uint early_calls;
module_param(early_calls, uint, 0644);
MODULE_PARM_DESC(early_calls, "Counts the calls made before it had resumed");

static bool resuming;

static int quirky_set_resuming(const char *text, const struct kernel_param *kp)
{
	int err = param_set_bool(text, kp);

	if (!err && !resuming && card)
		snd_power_change_state(card, SNDRV_CTL_POWER_D0);
	return err;
}

module_param_call(resuming, quirky_set_resuming, param_get_bool, &resuming,
		  0644);
MODULE_PARM_DESC(resuming, "Finish no resume until this is cleared, as ASoC");

static bool quirky_is_called_early(struct snd_pcm_substream *sub)
{
	if (snd_power_get_state(sub->pcm->card) == SNDRV_CTL_POWER_D0)
		return false;
	early_calls++;
	return true;
}

static bool quirky_is_audible(const struct quirky_output *output)
{
	return (output->on || output->switch_index == NO_SWITCH) &&
	       !(output->status & IEC958_AES0_NONAUDIO);
}

/* Plays up to @frames, and returns how many there were. */
static u32 quirky_take(struct snd_pcm_substream *sub, long frames)
{
	struct snd_pcm_runtime *runtime = sub->runtime;
	bool audible = quirky_is_audible(sub->pcm->private_data);
	u32 size = runtime->buffer_size, i;
	long held = snd_pcm_playback_hw_avail(runtime) -
		    (pos_frames + size - runtime->status->hw_ptr % size) % size;

	frames = min(frames, held - PACKET_FRAMES);
	for (i = 0; i < frames && played_frames < PLAYED_FRAMES; i++) {
		void *to = played + played_frames * FRAME_BYTES;

		if (audible)
			memcpy(to, runtime->dma_area + pos_frames * FRAME_BYTES,
			       FRAME_BYTES);
		else
			memset(to, 0, FRAME_BYTES);
		/* For the reader, which takes no lock. */
		smp_store_release(&played_frames, played_frames + 1);
		pos_frames = (pos_frames + 1) % size;
	}
	return i;
}

static int quirky_open(struct snd_pcm_substream *sub)
{
	sub->runtime->hw = (struct snd_pcm_hardware){
		.info = SNDRV_PCM_INFO_INTERLEAVED | SNDRV_PCM_INFO_BATCH,
		.formats = SNDRV_PCM_FMTBIT_S32_LE,
		.rates = SNDRV_PCM_RATE_48000,
		.rate_min = RATE,
		.rate_max = RATE,
		.channels_min = 2,
		.channels_max = 2,
		.buffer_bytes_max = RATE * FRAME_BYTES,
		.period_bytes_min = PACKET_FRAMES * FRAME_BYTES,
		.period_bytes_max = RATE * FRAME_BYTES / 2,
		.periods_min = 2,
		.periods_max = 32,
	};
	played_frames = 0;
	return 0;
}

static int quirky_close(struct snd_pcm_substream *sub)
{
	return 0;
}

static int quirky_prepare(struct snd_pcm_substream *sub)
{
	pos_frames = 0;
	return quirky_is_called_early(sub) ? -EIO : 0;
}

static u64 quirky_period_ns(const struct snd_pcm_substream *sub)
{
	return div_u64((u64)sub->runtime->period_size * NSEC_PER_SEC, RATE);
}

static int quirky_trigger(struct snd_pcm_substream *sub, int cmd)
{
	if (cmd != SNDRV_PCM_TRIGGER_START)
		return 0;
	starts++;
	if (quirky_is_called_early(sub) || READ_ONCE(refusing))
		return -EIO;
	sub->runtime->delay = quirky_take(sub, burst_ms * RATE / 1000);
	next_period = ktime_add_ns(ktime_get(), quirky_period_ns(sub));
	return 0;
}

static snd_pcm_uframes_t quirky_pointer(struct snd_pcm_substream *sub)
{
	ktime_t now = ktime_get();

	if (!snd_pcm_running(sub) || quirky_is_called_early(sub) ||
	    READ_ONCE(stuck) || ktime_before(now, next_period))
		return pos_frames;
	quirky_take(sub, sub->runtime->period_size);
	next_period = max_t(ktime_t, now,
			    ktime_add_ns(next_period, quirky_period_ns(sub)));
	return pos_frames;
}

static const struct snd_pcm_ops quirky_pcm_ops = {
	.open = quirky_open,
	.close = quirky_close,
	.prepare = quirky_prepare,
	.trigger = quirky_trigger,
	.pointer = quirky_pointer,
};

static int quirky_switch_get(struct snd_kcontrol *control,
			     struct snd_ctl_elem_value *value)
{
	const struct quirky_output *output = snd_kcontrol_chip(control);

	value->value.integer.value[0] = output->on;
	return 0;
}

static int quirky_switch_put(struct snd_kcontrol *control,
			     struct snd_ctl_elem_value *value)
{
	struct quirky_output *output = snd_kcontrol_chip(control);
	bool before = output->on;

	output->on = value->value.integer.value[0];
	return output->on != before;
}

static int quirky_status_info(struct snd_kcontrol *control,
			      struct snd_ctl_elem_info *info)
{
	info->type = SNDRV_CTL_ELEM_TYPE_IEC958;
	info->count = 1;
	return 0;
}

static int quirky_status_get(struct snd_kcontrol *control,
			     struct snd_ctl_elem_value *value)
{
	const struct quirky_output *output = snd_kcontrol_chip(control);

	value->value.iec958.status[0] = output->status;
	return 0;
}

static int quirky_status_put(struct snd_kcontrol *control,
			     struct snd_ctl_elem_value *value)
{
	struct quirky_output *output = snd_kcontrol_chip(control);
	u8 before = output->status;

	output->status = value->value.iec958.status[0];
	return output->status != before;
}

/* No monitor is described. */
static int quirky_eld_info(struct snd_kcontrol *control,
			   struct snd_ctl_elem_info *info)
{
	info->type = SNDRV_CTL_ELEM_TYPE_BYTES;
	info->count = 0;
	return 0;
}

static int quirky_eld_get(struct snd_kcontrol *control,
			  struct snd_ctl_elem_value *value)
{
	return 0;
}

static const struct snd_kcontrol_new quirky_switch = {
	.name = SNDRV_CTL_NAME_IEC958("", PLAYBACK, SWITCH),
	.info = snd_ctl_boolean_mono_info,
	.get = quirky_switch_get,
	.put = quirky_switch_put,
};

static const struct snd_kcontrol_new quirky_status = {
	.name = SNDRV_CTL_NAME_IEC958("", PLAYBACK, DEFAULT),
	.info = quirky_status_info,
	.get = quirky_status_get,
	.put = quirky_status_put,
};

static const struct snd_kcontrol_new quirky_eld = {
	.name = "ELD",
	.access = SNDRV_CTL_ELEM_ACCESS_READ,
	.info = quirky_eld_info,
	.get = quirky_eld_get,
};

static int quirky_add_to_mixer(struct quirky_output *output,
			       struct snd_kcontrol_new control)
{
	control.iface = SNDRV_CTL_ELEM_IFACE_MIXER;
	control.index = output->switch_index;
	return snd_ctl_add(card, snd_ctl_new1(&control, output));
}

static int quirky_add_to_pcm(struct quirky_output *output,
			     struct snd_kcontrol_new control)
{
	control.iface = SNDRV_CTL_ELEM_IFACE_PCM;
	control.device = output->device;
	return snd_ctl_add(card, snd_ctl_new1(&control, output));
}

static int quirky_add_output(struct quirky_output *output)
{
	struct snd_pcm *pcm;
	int err = snd_pcm_new(card, output->id, output->device, 1, 0, &pcm);

	if (err)
		return err;
	output->on = false;
	output->status = left_as_data && output->device ? IEC958_AES0_NONAUDIO :
							  0;
	pcm->private_data = output;
	strscpy(pcm->name, output->id, sizeof(pcm->name));
	snd_pcm_set_ops(pcm, SNDRV_PCM_STREAM_PLAYBACK, &quirky_pcm_ops);
	err = snd_pcm_set_managed_buffer_all(pcm, SNDRV_DMA_TYPE_VMALLOC, NULL,
					     0, 0);
	if (!err && output->has_eld)
		err = quirky_add_to_pcm(output, quirky_eld);
	if (!err && output->has_own_status)
		err = quirky_add_to_pcm(output, quirky_status);
	if (err || output->switch_index == NO_SWITCH)
		return err;
	return quirky_add_to_mixer(output, quirky_switch) ?:
		       quirky_add_to_mixer(output, quirky_status);
}

static ssize_t quirky_read_played(struct snd_info_entry *entry, void *data,
				  struct file *file, char __user *to,
				  size_t bytes, loff_t pos)
{
	/* Pairs with quirky_take(). */
	u32 frames = smp_load_acquire(&played_frames);

	return simple_read_from_buffer(to, bytes, &pos, played,
				       frames * FRAME_BYTES);
}

static const struct snd_info_entry_ops quirky_played_ops = {
	.read = quirky_read_played,
};

static void quirky_forget_card(void *unused)
{
	kernel_param_lock(THIS_MODULE);
	card = NULL;
	kernel_param_unlock(THIS_MODULE);
}

static int quirky_probe(struct platform_device *pdev)
{
	struct snd_info_entry *entry;
	int err, i;

	err = snd_devm_card_new(&pdev->dev, CARD_INDEX, "Quirky", THIS_MODULE,
				0, &card);
	if (!err)
		err = devm_add_action_or_reset(&pdev->dev, quirky_forget_card,
					       NULL);
	if (err)
		return err;
	strscpy(card->driver, "Quirky", sizeof(card->driver));
	strscpy(card->shortname, "Quirky", sizeof(card->shortname));
	strscpy(card->longname, "Quirky", sizeof(card->longname));
	for (i = 0; i < ARRAY_SIZE(outputs) && !err; i++)
		err = quirky_add_output(&outputs[i]);
	if (!err)
		err = snd_card_proc_new(card, "played", &entry);
	if (err)
		return err;
	entry->content = SNDRV_INFO_CONTENT_DATA;
	entry->size = PLAYED_FRAMES * FRAME_BYTES;
	entry->c.ops = &quirky_played_ops;
	return snd_card_register(card);
}

static int quirky_suspend(struct device *dev)
{
	snd_power_change_state(card, SNDRV_CTL_POWER_D3hot);
	return 0;
}

/* ASoC leaves a card in D2 for as long as its deferred resume takes. */
static int quirky_resume(struct device *dev)
{
	snd_power_change_state(card, resuming ? SNDRV_CTL_POWER_D2 :
						SNDRV_CTL_POWER_D0);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(quirky_pm, quirky_suspend, quirky_resume);

static struct platform_driver quirky_driver = {
	.probe = quirky_probe,
	.driver.probe_type = PROBE_FORCE_SYNCHRONOUS,
	.driver.name = KBUILD_MODNAME,
	.driver.pm = pm_sleep_ptr(&quirky_pm),
};

static int __init quirky_add_device(void)
{
	int err = platform_driver_register(&quirky_driver);

	if (err)
		return err;
	device = platform_device_register_simple(KBUILD_MODNAME,
						 PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(device))
		platform_driver_unregister(&quirky_driver);
	return PTR_ERR_OR_ZERO(device);
}

static int __init quirky_init(void)
{
	int err;

	played = vmalloc(PLAYED_FRAMES * FRAME_BYTES);
	if (!played)
		return -ENOMEM;
	err = quirky_add_device();
	if (err)
		vfree(played);
	return err;
}

static void __exit quirky_exit(void)
{
	platform_device_unregister(device);
	platform_driver_unregister(&quirky_driver);
	vfree(played);
}

module_init(quirky_init);
module_exit(quirky_exit);

MODULE_DESCRIPTION("A sound card with the habits of real drivers, for tests");
MODULE_LICENSE("GPL");
