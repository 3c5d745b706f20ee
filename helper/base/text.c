// SPDX-License-Identifier: GPL-2.0-or-later
#include <locale.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "base/text.h"

#define NUMBER_BYTES 64

/* Returns the length of the UTF-8 character at @text, or 0 if it is not one. */
static size_t decode(const u8 *text, u32 *code)
{
	static const u32 least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t length = text[0] >= 0xf0 ? 4 : text[0] >= 0xe0 ? 3 : 2;

	*code = text[0];
	if (text[0] < 0x80)
		return 1;
	if (text[0] < 0xc0 || text[0] > 0xf4)
		return 0;
	*code &= 0x7fU >> length;
	for (size_t i = 1; i < length; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (text[i] & 0x3f);
	}
	if (*code < least[length] || *code > 0x10ffff)
		return 0;
	return *code >= 0xd800 && *code <= 0xdfff ? 0 : length;
}

/* C0 and C1, then Unicode's line separators and changes of direction. */
static bool is_control(u32 code)
{
	return code < 0x20 || (code >= 0x7f && code < 0xa0) ||
	       (code >= 0x2028 && code <= 0x202e) ||
	       (code >= 0x2066 && code <= 0x2069);
}

void text_copy_clean(char *dst, size_t size, const char *src)
{
	size_t used = 0;

	while (*src) {
		u32 code;
		size_t length = decode((const u8 *)src, &code);
		bool keep = length && !is_control(code);

		if (used + (keep ? length : 1) >= size)
			break;
		if (keep) {
			memcpy(dst + used, src, length);
			used += length;
		} else {
			dst[used++] = strchr("\t\n\r", *src) ? ' ' : '?';
		}
		src += length ? length : 1;
	}
	dst[used] = '\0';
}

void text_append(char *text, size_t size, const char *format, ...)
{
	size_t used = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + used, size - used, format, args);
	va_end(args);
}

bool text_ends_with(const char *text, const char *suffix)
{
	size_t length = strlen(text);
	size_t wanted = strlen(suffix);

	return length >= wanted && !strcasecmp(text + length - wanted, suffix);
}

bool text_to_number(const char *text, double *number)
{
	size_t length = strlen(text);
	char copy[NUMBER_BYTES];
	locale_t plain;
	char *end;

	if (!length || length >= sizeof(copy) ||
	    strspn(text, "0123456789+-.,eE") != length)
		return false;
	memcpy(copy, text, length + 1);
	end = strchr(copy, ',');
	if (end)
		*end = '.';
	plain = newlocale(LC_ALL_MASK, "C", NULL);
	if (!plain)
		return false;
	*number = strtod_l(copy, &end, plain);
	freelocale(plain);
	return !*end && isfinite(*number);
}
