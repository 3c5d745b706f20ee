/* SPDX-License-Identifier: GPL-2.0-or-later */
/* jansson, with its values released like everything else. */
#ifndef PINNA_BASE_JSON_H
#define PINNA_BASE_JSON_H

#include <jansson.h>

#include "base/cleanup.h"

DEFINE_FREE(json, json_t *, json_decref(_T))

#endif
