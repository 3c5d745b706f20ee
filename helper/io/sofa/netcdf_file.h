/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reading netCDF by the names of dimensions. Messages lack the file's name. */
#ifndef PINNA_IO_SOFA_NETCDF_FILE_H
#define PINNA_IO_SOFA_NETCDF_FILE_H

#include "base/file.h"

#define NETCDF_MAX_AXES 4

/* Asks for an attribute of the file, not of a variable. */
#define NETCDF_GLOBAL NULL

/**
 * struct netcdf_file - an open file
 * @id: libnetcdf's handle
 * @is_open: whether that is valid
 */
struct netcdf_file {
	int id;
	bool is_open;
};

/**
 * struct netcdf_array - a variable, seen with its axes in a chosen order
 * @name: of the variable
 * @id: libnetcdf's handle
 * @length: along each chosen axis; 1 if the variable lacks it
 * @stride: between neighbours along each, in the file's order
 */
struct netcdf_array {
	const char *name;
	int id;
	size_t length[NETCDF_MAX_AXES];
	size_t stride[NETCDF_MAX_AXES];
};

bool netcdf_has_signature(const struct file_view *view);

/* From memory, so that libnetcdf never sees a name that it could take for a URL. */
int netcdf_open(struct netcdf_file *file, const struct file_view *view);

void netcdf_release(struct netcdf_file *file);
DEFINE_FREE(netcdf_file, struct netcdf_file, netcdf_release(&_T))

bool netcdf_has(const struct netcdf_file *file, const char *variable);

/* Reads a text attribute as clean text; it is empty if there is none. */
void netcdf_text(const struct netcdf_file *file, const char *variable,
		 const char *attribute, char *text, size_t size);

/**
 * netcdf_find() - look a variable up
 * @file: the file
 * @name: of the variable
 * @axes: the one-letter names of the dimensions wanted, the slowest first; any
 *	other that the variable has must be of length 1
 * @array: receives its shape
 *
 * Return: 0 or a negative errno.
 */
int netcdf_find(const struct netcdf_file *file, const char *name,
		const char *axes, struct netcdf_array *array);

/**
 * netcdf_read() - read a whole variable, with its axes in the chosen order
 * @file: the file
 * @array: from netcdf_find(); the caller has held its lengths to its limits
 * @values: receives them
 *
 * Return: 0 or a negative errno.
 */
int netcdf_read(const struct netcdf_file *file,
		const struct netcdf_array *array, float *values);

#endif
