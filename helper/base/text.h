/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Users' text, and numbers in it. Nothing here depends on the locale. */
#ifndef PINNA_BASE_TEXT_H
#define PINNA_BASE_TEXT_H

#include "base/types.h"

/**
 * text_copy_clean() - copy text so that it is safe on a terminal and in JSON
 * @dst: receives one line of valid UTF-8, cut between characters if need be
 * @size: of @dst; at least 1
 * @src: any bytes; line breaks and tabs become spaces, and other control
 *	characters and invalid sequences become '?'
 */
void text_copy_clean(char *dst, size_t size, const char *src);

/* Adds to the string in @text, as far as @size allows. */
void text_append(char *text, size_t size, const char *format, ...)
	__attribute__((__format__(printf, 3, 4)));

/* Whether @text ends with @suffix, in either letter case. */
bool text_ends_with(const char *text, const char *suffix);

/**
 * text_to_number() - read a decimal number, with a point or a comma
 * @text: the number and nothing else
 * @number: receives it
 *
 * Return: whether it is one, and finite.
 */
bool text_to_number(const char *text, double *number);

#endif
