// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes and reads all of the processor's vector registers. */
#include "guest.h"

#define EACH_OF_8(line) ".irp n,0,1,2,3,4,5,6,7\n" line "\n.endr\n"
#define EACH_OF_32(line)                                         \
	".irp n,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18," \
	"19,20,21,22,23,24,25,26,27,28,29,30,31\n" line "\n.endr\n"

#ifdef __x86_64__
#define WORDS (32 * 8 + 8)
#define LOAD_ALL                                     \
	EACH_OF_32("vmovdqu64 64*\\n(%0), %%zmm\\n") \
	EACH_OF_8("kmovq 2048+8*\\n(%0), %%k\\n")
#define STORE_ALL                                    \
	EACH_OF_32("vmovdqu64 %%zmm\\n, 64*\\n(%0)") \
	EACH_OF_8("kmovq %%k\\n, 2048+8*\\n(%0)")
#else
#define WORDS (32 * 2)
#define LOAD_ALL EACH_OF_32("ldr q\\n, [%0, 16*\\n]")
#define STORE_ALL EACH_OF_32("str q\\n, [%0, 16*\\n]")
#endif

/* Odd, so that no two words of any patterns are the same, and none is zero. */
#define SCATTER 0x9e3779b97f4a7c15

void registers_fill(struct registers *pattern, uint64_t seed)
{
	for (int i = 0; i < WORDS; i++)
		pattern->word[i] = (seed * WORDS + i + 1) * SCATTER;
	asm volatile(LOAD_ALL : : "r"(pattern) : "memory");
}

bool registers_hold(const struct registers *pattern)
{
	struct registers now;

	asm volatile(STORE_ALL : : "r"(&now) : "memory");
	for (int i = 0; i < WORDS; i++)
		if (now.word[i] != pattern->word[i])
			return false;
	return true;
}
