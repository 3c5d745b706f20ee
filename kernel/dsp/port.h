/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that the engine needs from its surroundings. It is built twice from one
 * source, so outside the kernel this supplies the kernel's names.
 */
#ifndef PINNA_DSP_PORT_H
#define PINNA_DSP_PORT_H

#ifdef __AARCH64EL__
#define PINNA_NEON
#endif

#ifdef __KERNEL__
#include "port_kernel.h"
#else
#include "port_user.h"
#endif

#include <pinna.h>

/* Of every buffer that vector code touches: a cache line, the widest vector. */
#define PINNA_ALIGN 64

#endif
