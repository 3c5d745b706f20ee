/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What --eq names: commands, a table or an impulse response; see docs/reference/eq.md. */
#ifndef PINNA_IO_EQ_EQ_FILE_H
#define PINNA_IO_EQ_EQ_FILE_H

#include "base/option.h"
#include "design/eq/eq.h"
#include "io/text/level_table.h"

/*
 * If there are any @paths, their chain replaces @eq; "none" is an empty one.
 * @device names one of a file's Device sections, or is NULL.
 */
int eq_files_read(struct eq *eq, const struct option_texts *paths,
		  const char *device);

/* Adds the levels of @table as a curve for @ears, or as each one's own. */
int eq_add_table(struct eq *eq, const struct level_table *table, u32 ears);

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
