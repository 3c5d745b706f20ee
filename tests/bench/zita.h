/* SPDX-License-Identifier: GPL-2.0-or-later */
/* zita-convolver, the yardstick, behind a C interface. */
#ifndef PINNA_BENCH_ZITA_H
#define PINNA_BENCH_ZITA_H

#ifdef __cplusplus
extern "C" {
#endif

#define ZITA_MAX_PARTITION 8192

struct zita;

/* @taps is [@inputs][2][@length]. Returns NULL if zita refuses. */
struct zita *zita_create(const float *taps, unsigned int inputs,
			 unsigned int length, unsigned int block,
			 unsigned int max_partition);
void zita_free(struct zita *zita);

/* One block, waiting for the threads that do the longer partitions. */
void zita_run(struct zita *zita, const float *const *in, float *const *out);

#ifdef __cplusplus
}
#endif

#endif
