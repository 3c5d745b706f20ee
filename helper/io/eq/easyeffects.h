/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The equalisers in a preset of EasyEffects, or of PulseEffects before it. */
#ifndef PINNA_IO_EQ_EASYEFFECTS_H
#define PINNA_IO_EQ_EASYEFFECTS_H

#include "design/eq/eq.h"
#include "io/text/file.h"

/* Whether the text is a JSON object. */
bool easyeffects_recognise(const struct text_file *file);

/* @path is for notices. Returns 0 or a negative errno; the message lacks the file. */
int easyeffects_parse(struct eq *eq, const u8 *data, size_t size,
		      const char *path);

#endif
