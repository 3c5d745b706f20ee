/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The kernel's short type names and small macros, as the engine has them. */
#ifndef PINNA_BASE_TYPES_H
#define PINNA_BASE_TYPES_H

#include "dsp/port.h"

#endif
