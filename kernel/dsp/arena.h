/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Several aligned arrays in one allocation. The owner lays them out twice: first
 * on an empty arena, which only measures, and again after pinna_arena_alloc().
 */
#ifndef PINNA_DSP_ARENA_H
#define PINNA_DSP_ARENA_H

#include "port.h"

/**
 * struct pinna_arena - the allocation; starts zeroed
 * @memory: for pinna_free()
 * @used_bytes: up to the end of the last array
 */
struct pinna_arena {
	u8 *memory;
	size_t used_bytes;
};

static inline void *pinna_arena_take(struct pinna_arena *arena, size_t count,
				     size_t item_bytes)
{
	size_t start = arena->used_bytes;

	start += -((uintptr_t)arena->memory + start) % PINNA_ALIGN;
	arena->used_bytes = start + count * item_bytes;
	return arena->memory ? arena->memory + start : NULL;
}

static inline int pinna_arena_alloc(struct pinna_arena *arena)
{
	arena->memory = pinna_zalloc(arena->used_bytes + PINNA_ALIGN);
	arena->used_bytes = 0;
	return arena->memory ? 0 : -ENOMEM;
}

/* Both rounds at once, for an arena of a single array. */
static inline void *pinna_arena_array(struct pinna_arena *arena, size_t count,
				      size_t item_bytes)
{
	pinna_arena_take(arena, count, item_bytes);
	if (pinna_arena_alloc(arena))
		return NULL;
	return pinna_arena_take(arena, count, item_bytes);
}

#endif
