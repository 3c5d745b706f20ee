/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a filter is made from: responses at their own rate, and their origin. */
#ifndef PINNA_DESIGN_SOURCE_SOURCE_H
#define PINNA_DESIGN_SOURCE_SOURCE_H

#include "base/cleanup.h"
#include "signal/direct_sound.h"

#define SOURCE_MIN_RATE 8000
#define SOURCE_MAX_RATE 384000
#define SOURCE_MAX_COUNT 65536
#define SOURCE_MAX_SAMPLES (1 << 26)

/**
 * enum source_kind - what the measurements of a source are
 * @SOURCE_HEAD: directions, between which speakers can be placed
 * @SOURCE_SPEAKERS: speakers that stand where they were measured
 * @SOURCE_MATRIX: the inputs of a finished filter, to be played as they are
 * @SOURCE_KINDS: how many kinds there are
 */
enum source_kind {
	SOURCE_HEAD,
	SOURCE_SPEAKERS,
	SOURCE_MATRIX,
	SOURCE_KINDS,
};

/**
 * struct source_shape - all that decides the size of a source
 * @kind: what it is
 * @rate: in Hz
 * @count: of measurements
 * @receivers: responses in each measurement; the left ear is first
 * @taps: in each response
 */
struct source_shape {
	enum source_kind kind;
	u32 rate;
	u32 count;
	u32 receivers;
	u32 taps;
};

/**
 * struct position - where a sound came from, as the listener sees it
 * @azimuth_deg: anticlockwise from the front
 * @elevation_deg: up from the horizon
 * @distance_m: from the centre of the head
 */
struct position {
	float azimuth_deg;
	float elevation_deg;
	float distance_m;
};

/**
 * struct origin - whose data these are; clean text, which may be empty
 * @title: what was measured
 * @licence: the terms that came with it
 * @track_order: what a filter WAV's tracks were taken for, or NULL; no profile keeps it
 * @is_default: it was read as the default head, by a release that scales that
 */
struct origin {
	char title[256];
	char licence[4096];
	const char *track_order;
	bool is_default;
};

/**
 * struct source - a set of measurements
 * @shape: its kind and size
 * @position: [count]; for speakers, where they usually stand; not for a matrix
 * @slot: [count], except for a head
 * @delay_frames: [count][receivers], to be added to each response
 * @samples: [count][receivers][taps]
 * @origin: whose they are
 */
struct source {
	struct source_shape shape;
	struct position *position;
	u8 slot[PINNA_MAX_INPUTS];
	float *delay_frames;
	float *samples;
	struct origin origin;
};

static inline size_t source_responses(const struct source_shape *shape)
{
	return (size_t)shape->count * shape->receivers;
}

static inline size_t source_samples(const struct source_shape *shape)
{
	return source_responses(shape) * shape->taps;
}

static inline float *source_response(const struct source *source, u32 index,
				     u32 receiver)
{
	return source->samples +
	       ((size_t)index * source->shape.receivers + receiver) *
		       source->shape.taps;
}

static inline float source_delay(const struct source *source, u32 index,
				 u32 receiver)
{
	return source->delay_frames[(size_t)index * source->shape.receivers +
				    receiver];
}

/* Of a measurement with two ears. */
static inline struct direct_sound source_direct(const struct source *source,
						u32 index)
{
	return direct_sound_of(source_response(source, index, 0),
			       source_response(source, index, 1),
			       source->shape.taps, source->shape.rate);
}

/* Where the direct sound reaches that @ear. */
static inline u32 source_onset(const struct source *source, u32 index, u32 ear)
{
	struct direct_sound direct = source_direct(source, index);

	return direct_sound_onset(&direct, ear, 0.25F);
}

/* A count from a file; one too large for a shape stays too large. */
static inline u32 source_dimension(u64 count)
{
	return count > UINT32_MAX ? UINT32_MAX : (u32)count;
}

/*
 * A reader calls source_alloc(), which first holds the shape to the limits,
 * then fills the arrays in and calls source_check(). Each returns 0 or a
 * negative errno; the message lacks the file's name.
 */
int source_alloc(struct source *source, const struct source_shape *shape);
int source_check(const struct source *source);

/* The limits, and that the receivers are two ears, as a design needs. */
int source_check_size(const struct source_shape *shape);
int source_check_shape(const struct source_shape *shape);

/* Drops all of a head's measurements but @count, from @first on. */
void source_keep(struct source *source, u32 first, u32 count);

void source_release(struct source *source);
DEFINE_FREE(source, struct source, source_release(&_T))

#endif
