/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SOFA (AES69) files. Messages lack the file's name. */
#ifndef PINNA_IO_SOFA_H
#define PINNA_IO_SOFA_H

#include "design/source.h"
#include "io/netcdf_file.h"

/* Reads a head into a zeroed source. Returns 0 or a negative errno. */
int sofa_read(struct source *source, const struct file_view *view);

/**
 * sofa_read_positions() - find where each sound came from, for the listener
 * @file: the file
 * @position: receives them
 * @count: of measurements
 *
 * Return: 0 or a negative errno.
 */
int sofa_read_positions(const struct netcdf_file *file,
			struct position *position, u32 count);

#endif
