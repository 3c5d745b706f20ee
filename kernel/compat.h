/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that differs between kernels from 6.1 on. Most of what has changed is
 * avoided instead of wrapped:
 *
 *	PCM .copy ops, vmalloc PCM helpers	SNDRV_DMA_TYPE_VMALLOC buffers
 *	platform .remove			a devres action
 *	hrtimer_init(), timer_list		schedule_hrtimeout()
 *	kthread workers				a plain kthread
 *	snd_printk(), strlcpy(), EXTRA_CFLAGS	dev_err(), strscpy(), ccflags-y
 */
#ifndef PINNA_COMPAT_H
#define PINNA_COMPAT_H

#include <sound/pcm.h>

/* Tells alsa-lib not to pad a drain with silence; older kernels cannot say so. */
#ifndef SNDRV_PCM_INFO_PERFECT_DRAIN
#define SNDRV_PCM_INFO_PERFECT_DRAIN 0
#endif

#endif
