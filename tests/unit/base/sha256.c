// SPDX-License-Identifier: GPL-2.0-or-later
/* Against the examples of FIPS 180-4, and Python's hashlib at the edges of a block. */
#include "base/sha256.h"
#include "../unit.h"

static void assert_digest(const char *text, const char *expected)
{
	struct sha256 digest = sha256_of((const u8 *)text, strlen(text));

	assert_string_equal(digest.hex, expected);
}

UNIT_TEST(known_digests)
{
	assert_digest(
		"",
		"e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
	assert_digest(
		"abc",
		"ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
	assert_digest(
		"abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq",
		"248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1");
	assert_digest(
		"xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
		"d5e285683cd4efc02d021a5c62014694958901005d6f71e89e0989fac77e4072");
	assert_digest(
		"xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx",
		"7ce100971f64e7001e8fe5a51973ecdfe1ced42befe7ee8d5fd6219506b5393c");
}
