// SPDX-License-Identifier: GPL-2.0-or-later
/* Users' text, numbers, options and error messages. */
#include "base/error.h"
#include "base/option.h"
#include "base/text.h"
#include "../unit.h"

static void assert_cleaned(const char *raw, size_t size, const char *expected)
{
	char clean[64];

	text_copy_clean(clean, size, raw);
	assert_string_equal(clean, expected);
}

UNIT_TEST(text_is_made_harmless)
{
	assert_cleaned("t\xc3\xaate \xf0\x9f\x8e\xa7", 64,
		       "t\xc3\xaate \xf0\x9f\x8e\xa7");
	assert_cleaned("a\nb\tc\033[0m\x7f", 64, "a b c?[0m?");
	assert_cleaned("\xc2\x9b \xe2\x80\xa8", 64, "? ?");
	assert_cleaned("\xc0\xaf \xed\xa0\x80 \xe2\x82", 64, "?? ??? ??");
	assert_cleaned("a\xe2\x82\xac", 4, "a");
	assert_cleaned("abc", 1, "");
}

UNIT_TEST(numbers_take_a_point_or_a_comma)
{
	static const char *const bad[] = { "",	   "-",	    "1x",
					   " 1",   "nan",   "inf",
					   "0x10", "1e999", "1,2,3" };
	double number;

	assert_true(text_to_number("-1.5e1", &number) && number == -15);
	assert_true(text_to_number("2,25", &number) && number == 2.25);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		assert_false(text_to_number(bad[i], &number));
}

UNIT_TEST(an_option_keeps_to_its_range)
{
	static const struct option_spec table[] = {
		{ .name = "gain",
		  .type = OPTION_NUMBER,
		  .min = -6,
		  .max = 6,
		  .fallback = "1.5" },
		{ 0 },
	};
	double gain = 0, copy = 0;

	option_set_defaults(table, &gain);
	assert_true(gain == 1.5);
	assert_int_equal(option_parse(table, &gain, "-6"), 0);
	assert_int_equal(option_parse(table, &gain, "6.01"), -EUSAGE);
	assert_string_equal(failure_message(),
			    "--gain cannot be '6.01'; give -6 to 6");
	option_copy(table, &copy, &gain);
	assert_true(copy == -6);
}

UNIT_TEST(a_message_gains_its_subject)
{
	assert_int_equal(failure(EDOM, "is %d; mend it", 7), -EDOM);
	assert_int_equal(failure_in("a\nb", -EDOM), -EDOM);
	assert_string_equal(failure_message(), "a b: is 7; mend it");
	errno = ENOENT;
	assert_int_equal(failure_errno("f", "open"), -ENOENT);
}
