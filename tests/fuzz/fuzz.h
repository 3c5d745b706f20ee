/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the libFuzzer targets share; each C file here is one. */
#ifndef PINNA_FUZZ_H
#define PINNA_FUZZ_H

#include "base/cleanup.h"
#include "base/types.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

size_t LLVMFuzzerCustomMutator(u8 *data, size_t size, size_t room,
			       unsigned int seed);
size_t LLVMFuzzerMutate(u8 *data, size_t size, size_t room);

/* Ends the run with a finding unless @condition holds. */
#define require(condition) ((condition) ? (void)0 : abort())

#endif
