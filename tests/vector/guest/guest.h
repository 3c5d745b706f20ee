/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The only program of a guest that tests the module's vector code. It is built
 * with -mgeneral-regs-only, so that its own code leaves the vector registers be.
 */
#ifndef PINNA_VECTOR_GUEST_H
#define PINNA_VECTOR_GUEST_H

#include <stdbool.h>
#include <stdint.h>

#include <pinna.h>

/* Returns @result, or if that is negative says what failed and ends the guest. */
long must(long result, const char *what);
#define MUST(call) must(call, #call)

struct pinna_status card_status(int hwdep);

/* Plays the case in @folder, and prints a line of JSON on how that went. */
void case_play(const char *folder, const char *parameters);

/* Room for zmm0 to zmm31 and k0 to k7; arm64's v0 to v31 take less. */
struct registers {
	uint64_t word[32 * 8 + 8];
};

/*
 * Puts a pattern of @seed's in every vector register, and in @pattern. The C
 * library's string functions would spoil it, but its system calls do not.
 */
void registers_fill(struct registers *pattern, uint64_t seed);
bool registers_hold(const struct registers *pattern);

#define HOLDERS 2

/**
 * struct holders - processes that keep patterns in their vector registers
 * @stop: tells them to end
 * @latest: the one that ran last
 * @preempted: how often the card's thread took the CPU from each, and gave it
 *	straight back: the kernel might then think that the registers are intact
 * @spoilt: whether each has found its registers changed
 */
struct holders {
	bool stop;
	int latest;
	unsigned int preempted[HOLDERS];
	bool spoilt[HOLDERS];
};

volatile struct holders *holders_start(int hwdep);
struct holders holders_stop(volatile struct holders *holders);

#endif
