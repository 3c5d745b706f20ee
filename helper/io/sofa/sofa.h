/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SOFA (AES69) files. Functions return 0 or a negative errno. */
#ifndef PINNA_IO_SOFA_SOFA_H
#define PINNA_IO_SOFA_SOFA_H

#include "design/source/array.h"
#include "io/sofa/netcdf_file.h"
#include "signal/vector.h"

/* An attribute that names the speaker of each measurement in an exported file. */
#define SOFA_SPEAKERS_ATTRIBUTE "PinnaSpeakers"

/**
 * struct sofa_set - how a file's responses are arranged
 * @measurements: M
 * @emitters: E; emitter e of measurement m is a source's row m * E + e
 * @forward: the measurement in which the listener looks most nearly along x
 * @turns: whether the listener looks any other way in the rest
 */
struct sofa_set {
	u32 measurements;
	u32 emitters;
	u32 forward;
	bool turns;
};

/* The messages of the readers lack the file's name. */

/* Of any convention and receivers. It reads no samples, so that a refusal is quick. */
int sofa_read_shape(const struct netcdf_file *file, struct source_shape *shape,
		    struct sofa_set *set);

/* Fills in the delays, samples and origin of a source allocated for that shape. */
int sofa_read_responses(const struct netcdf_file *file, struct source *source,
			const struct sofa_set *set);

/* Finds where each row's sound came from, for the listener, and completes @set. */
int sofa_read_positions(const struct netcdf_file *file,
			struct position *position, struct sofa_set *set);

/* Reads a head or a set of speakers into a zeroed source, and refuses all else. */
int sofa_read_source(struct source *source, const struct file_view *view);

/* Writes speakers as SimpleFreeFieldHRIR, whole or not at all. */
int sofa_write(const char *path, const struct source *source);

/* Reads every microphone into a zeroed array. Its messages do name the file. */
int sofa_read_array(struct array *array, const char *path);

/* Writes an array as GeneralFIR; @place_m is where each receiver is. */
int sofa_write_array(const char *path, const struct source *source,
		     const struct vector *place_m);

#endif
