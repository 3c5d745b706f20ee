/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The compressor that &struct pinna_drc describes. It delays nothing. */
#ifndef PINNA_DSP_COMPRESSOR_H
#define PINNA_DSP_COMPRESSOR_H

#include "port.h"

/* A &struct pinna_drc, worked out for one rate. All zero is no compressor. */
struct pinna_compressor_setup {
	u32 bands;
};

struct pinna_compressor {
	struct pinna_compressor_setup setup;
};

/* As the members of &struct pinna_status whose names start with "drc_". */
struct pinna_compressor_stats {
	u32 reduction_cdb[PINNA_EARS];
	u32 band;
	u32 band_hz[2];
};

/* On the loader side. Returns 0, or -EINVAL for anything outside the ABI's limits. */
int pinna_compressor_prepare(struct pinna_compressor_setup *setup,
			     const struct pinna_drc *drc, u32 rate);

/* On zeroed memory. It starts switched on, with no bands. */
void pinna_compressor_init(struct pinna_compressor *compressor, u32 rate);

/* These two never make the gain jump. */
void pinna_compressor_set(struct pinna_compressor *compressor,
			  const struct pinna_compressor_setup *setup);
void pinna_compressor_switch(struct pinna_compressor *compressor, bool on);

/* Forget all audio, and go straight to the last setup and switch position. */
void pinna_compressor_reset(struct pinna_compressor *compressor);

/* In place, on each ear's wide samples, however they are cut into calls. */
void pinna_compressor_run(struct pinna_compressor *compressor,
			  s64 *const wide[PINNA_EARS], u32 frames);

void pinna_compressor_get_stats(const struct pinna_compressor *compressor,
				struct pinna_compressor_stats *stats);

#endif
