// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Pinna: a sound card that plays surround sound on headphones.
 *
 * Eight playback subdevices of up to eight channels are mixed, and go through a
 * matrix of FIR filters that userspace designs and uploads. A stereo capture
 * PCM carries the result. A card runs at one rate, and uses no floating point.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/platform_device.h>
#include <sound/initval.h>

#include "card.h"

#define DRIVER_NAME "snd_pinna"

/* A negative index is a mask. Card 0 is the default device: leave it alone. */
#define ANY_INDEX_BUT_0 (-2)

static int index[SNDRV_CARDS] = { [0 ... SNDRV_CARDS - 1] = ANY_INDEX_BUT_0 };
module_param_array(index, int, NULL, 0444);
MODULE_PARM_DESC(index, "Index of each card (default: any but 0)");

static char *id[SNDRV_CARDS] = SNDRV_DEFAULT_STR;
module_param_array(id, charp, NULL, 0444);
MODULE_PARM_DESC(id, "ID of each card (default: Pinna, Pinna_1...)");

static bool enable[SNDRV_CARDS] = SNDRV_DEFAULT_ENABLE;
module_param_array(enable, bool, NULL, 0444);
MODULE_PARM_DESC(enable, "Whether to make each card (default: only the first)");

static uint rate[SNDRV_CARDS] = { [0 ... SNDRV_CARDS - 1] =
					  PINNA_DEFAULT_RATE };
module_param_array(rate, uint, NULL, 0444);
MODULE_PARM_DESC(rate, "First sample rate of each card (default: 48000)");

static char *isa;
module_param(isa, charp, 0444);
MODULE_PARM_DESC(isa,
		 "Instruction set, such as c (default: the best for the CPU)");

static struct platform_device *devices[SNDRV_CARDS];

static int pinna_probe(struct platform_device *pdev)
{
	int n = pdev->id;

	if (n < 0 || n >= SNDRV_CARDS)
		return -ENODEV;
	return pinna_card_create(&pdev->dev, index[n],
				 id[n] ?: PINNA_DRIVER_NAME, rate[n],
				 pinna_isa_find(isa));
}

/* ALSA suspends the streams, and without them the clock stands still. */
static int pinna_suspend(struct device *dev)
{
	snd_power_change_state((struct snd_card *)dev_get_drvdata(dev),
			       SNDRV_CTL_POWER_D3hot);
	return 0;
}

static int pinna_resume(struct device *dev)
{
	snd_power_change_state((struct snd_card *)dev_get_drvdata(dev),
			       SNDRV_CTL_POWER_D0);
	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(pinna_pm, pinna_suspend, pinna_resume);

static struct platform_driver pinna_driver = {
	.probe = pinna_probe,
	.driver.name = DRIVER_NAME,
	.driver.pm = pm_sleep_ptr(&pinna_pm),
	.driver.probe_type = PROBE_FORCE_SYNCHRONOUS,
};

static int __init pinna_check_parameters(void)
{
	int n;

	if (!pinna_isa_find(isa)) {
		pr_err("isa=%s is unknown or not in this CPU; leave it out\n",
		       isa);
		return -EINVAL;
	}
	for (n = 0; n < SNDRV_CARDS; n++) {
		if (pinna_pcm_rate_is_valid(rate[n]))
			continue;
		pr_err("rate=%u is not offered; use 44100 or 48000, times 1, 2 or 4\n",
		       rate[n]);
		return -EINVAL;
	}
	return 0;
}

static int __init pinna_add_device(int n)
{
	struct platform_device *pdev;

	pdev = platform_device_register_simple(DRIVER_NAME, n, NULL, 0);
	if (IS_ERR(pdev))
		return PTR_ERR(pdev);
	devices[n] = pdev;
	/* The driver core has logged why a probe failed. */
	return platform_get_drvdata(pdev) ? 0 : -ENODEV;
}

static void pinna_unregister(void)
{
	int n;

	for (n = 0; n < SNDRV_CARDS; n++)
		platform_device_unregister(devices[n]);
	platform_driver_unregister(&pinna_driver);
}

static int __init pinna_init(void)
{
	int err, n;

	err = pinna_check_parameters();
	if (err)
		return err;
	err = platform_driver_register(&pinna_driver);
	if (err)
		return err;
	for (n = 0; n < SNDRV_CARDS && !err; n++)
		if (enable[n])
			err = pinna_add_device(n);
	if (err)
		pinna_unregister();
	return err;
}

static void __exit pinna_exit(void)
{
	pinna_unregister();
}

module_init(pinna_init);
module_exit(pinna_exit);

MODULE_DESCRIPTION("Pinna virtual surround sound card");
MODULE_LICENSE("GPL");
MODULE_VERSION(PINNA_RELEASE);
