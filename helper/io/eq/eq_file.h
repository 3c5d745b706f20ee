/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What --eq names: commands, a table or an impulse response; see docs/eq.md. */
#ifndef PINNA_IO_EQ_EQ_FILE_H
#define PINNA_IO_EQ_EQ_FILE_H

#include "base/option.h"
#include "design/eq/eq.h"

/* If there are any @paths, their chain replaces @eq; "none" is an empty one. */
int eq_files_read(struct eq *eq, const struct option_texts *paths);

/**
 * eq_text_parse() - add a correction from memory, opening no file
 * @eq: the chain
 * @data: any bytes at all; Include and Convolution are refused
 * @size: how many
 *
 * Return: 0 or a negative errno.
 */
int eq_text_parse(struct eq *eq, const u8 *data, size_t size);

#endif
