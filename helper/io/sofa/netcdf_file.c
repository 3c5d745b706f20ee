// SPDX-License-Identifier: GPL-2.0-or-later
#include <netcdf.h>
#include <netcdf_mem.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "io/sofa/netcdf_file.h"

#define MAX_FILE_AXES 8
#define MAX_ATTRIBUTE_BYTES (1 << 20)

/* Along a dimension that may grow, writers choose chunks of up to 16 MiB. */
#define MAX_SPARE_VALUES (1U << 22)

static int damaged(const char *part, int status)
{
	return failure(
		EBADMSG,
		"cannot read %s (%s); it is damaged or cut short, so get a whole copy",
		part, nc_strerror(status));
}

bool netcdf_has_signature(const struct file_view *view)
{
	static const char hdf5[] = "\x89HDF\r\n\x1a\n";

	return view->size >= strlen(hdf5) &&
	       !memcmp(view->data, hdf5, strlen(hdf5));
}

int netcdf_open(struct netcdf_file *file, const struct file_view *view)
{
	int status = nc_open_mem("memory", NC_NOWRITE, view->size,
				 (void *)view->data, &file->id);

	file->is_open = status == NC_NOERR;
	return status ? damaged("the file", status) : 0;
}

void netcdf_release(struct netcdf_file *file)
{
	if (file->is_open)
		nc_close(file->id);
	file->is_open = false;
}

bool netcdf_has(const struct netcdf_file *file, const char *variable)
{
	int id;

	return nc_inq_varid(file->id, variable, &id) == NC_NOERR;
}

void netcdf_text(const struct netcdf_file *file, const char *variable,
		 const char *attribute, char *text, size_t size)
{
	int id = NC_GLOBAL;
	size_t length;
	nc_type type;

	text[0] = '\0';
	if ((variable && nc_inq_varid(file->id, variable, &id)) ||
	    nc_inq_att(file->id, id, attribute, &type, &length))
		return;
	if (type == NC_CHAR && length <= MAX_ATTRIBUTE_BYTES) {
		char *raw __free(free) = alloc_array(char, length + 1);

		if (raw && !nc_get_att_text(file->id, id, attribute, raw))
			text_copy_clean(text, size, raw);
	} else if (type == NC_STRING && length == 1) {
		char *raw = NULL;

		if (!nc_get_att_string(file->id, id, attribute, &raw) && raw)
			text_copy_clean(text, size, raw);
		nc_free_string(1, &raw);
	}
}

static int wrong_shape(const struct netcdf_array *array, const char *axes)
{
	return failure(
		EBADMSG,
		"%s has dimensions other than %s; use a file that follows the SOFA standard",
		array->name, axes);
}

static int map_axes(const struct netcdf_file *file, struct netcdf_array *array,
		    const char *axes, const int *dimension, int count)
{
	size_t stride = 1;

	for (int i = count - 1; i >= 0; i--) {
		char name[NC_MAX_NAME + 1];
		const char *axis;
		size_t length;
		int status = nc_inq_dim(file->id, dimension[i], name, &length);

		if (status)
			return damaged(array->name, status);
		if (length == 1)
			continue;
		axis = strlen(name) == 1 ? strchr(axes, name[0]) : NULL;
		if (!axis || array->length[axis - axes] != 1)
			return wrong_shape(array, axes);
		array->length[axis - axes] = length;
		array->stride[axis - axes] = stride;
		stride *= length;
	}
	return 0;
}

int netcdf_find(const struct netcdf_file *file, const char *name,
		const char *axes, struct netcdf_array *array)
{
	int dimension[MAX_FILE_AXES];
	int count, status;

	*array =
		(struct netcdf_array){ .name = name, .length = { 1, 1, 1, 1 } };
	if (nc_inq_varid(file->id, name, &array->id))
		return failure(
			EBADMSG,
			"has no %s; use a SOFA file of impulse responses",
			name);
	status = nc_inq_varndims(file->id, array->id, &count);
	if (status)
		return damaged(name, status);
	if (count > MAX_FILE_AXES)
		return wrong_shape(array, axes);
	status = nc_inq_vardimid(file->id, array->id, dimension);
	if (status)
		return damaged(name, status);
	return map_axes(file, array, axes, dimension, count);
}

/* Finds the number of values; true if the file has them in the chosen order. */
static bool is_in_order(const struct netcdf_array *array, size_t *count)
{
	bool in_order = true;

	*count = 1;
	for (int axis = NETCDF_MAX_AXES - 1; axis >= 0; axis--) {
		if (array->length[axis] > 1 && array->stride[axis] != *count)
			in_order = false;
		*count *= array->length[axis];
	}
	return in_order;
}

static size_t index_in_file(const struct netcdf_array *array, size_t index)
{
	size_t found = 0;

	for (int axis = NETCDF_MAX_AXES - 1; axis >= 0; axis--) {
		found += index % array->length[axis] * array->stride[axis];
		index /= array->length[axis];
	}
	return found;
}

/* A chunk is inflated whole, however little of it lies within the variable. */
static int check_chunks(const struct netcdf_file *file,
			const struct netcdf_array *array, size_t count)
{
	size_t length[MAX_FILE_AXES] = { 0 };
	double values = 1;
	int storage;
	int status = nc_inq_var_chunking(file->id, array->id, &storage, length);

	if (status)
		return damaged(array->name, status);
	for (int i = 0; storage == NC_CHUNKED && i < MAX_FILE_AXES && length[i];
	     i++)
		values *= (double)length[i];
	if (values > (double)count + MAX_SPARE_VALUES)
		return failure(
			E2BIG,
			"%s is stored in chunks that exceed it by more than the limit of %u values; save it with smaller ones",
			array->name, MAX_SPARE_VALUES);
	return 0;
}

static int read_as_stored(const struct netcdf_file *file,
			  const struct netcdf_array *array, float *values)
{
	int status = nc_get_var_float(file->id, array->id, values);

	if (status == NC_ERANGE)
		return failure(
			EDOM,
			"%s has values that are not finite; get an undamaged copy",
			array->name);
	return status ? damaged(array->name, status) : 0;
}

int netcdf_read(const struct netcdf_file *file,
		const struct netcdf_array *array, float *values)
{
	float *stored __free(free) = NULL;
	size_t count;
	bool in_order = is_in_order(array, &count);
	int err = check_chunks(file, array, count);

	if (err)
		return err;
	if (in_order)
		return read_as_stored(file, array, values);
	stored = alloc_array(float, count);
	if (!stored)
		return -ENOMEM;
	err = read_as_stored(file, array, stored);
	for (size_t i = 0; !err && i < count; i++)
		values[i] = stored[index_in_file(array, i)];
	return err;
}
