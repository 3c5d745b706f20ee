// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/output.h"
#include "io/text/file.h"
#include "io/text/json_file.h"

static int parse(json_t **root, const struct file_view *view)
{
	struct text_file text __free(text_file) = { 0 };
	json_error_t error;
	int err;

	if (view->size > JSON_FILE_MAX_KIB << 10)
		return failure(
			EBADMSG,
			"past the limit of %u KiB; check that it is the right file",
			JSON_FILE_MAX_KIB);
	err = text_file_convert(&text, view->data, view->size);
	if (err)
		return err == -EMEDIUMTYPE ? -EBADMSG : err;
	*root = json_loads(text_skip_marks(text.data), 0, &error);
	if (!*root)
		return failure(EBADMSG, "line %d: %s; correct the file",
			       error.line, error.text);
	return 0;
}

int json_file_read(json_t **root, const char *path)
{
	struct file_view view __free(file_view) = { 0 };
	int err = file_view_open(&view, path);

	if (err)
		return err == -ENODATA || err == -EFBIG ? -EBADMSG : err;
	err = parse(root, &view);
	return err ? failure_in(path, err) : 0;
}

int json_file_write(const json_t *root, const char *path)
{
	char *text __free(free) = json_dumps(root, JSON_INDENT(2));
	size_t size;

	if (!text)
		return failure_memory();
	/* The line's end takes the place of the string's. */
	size = strlen(text) + 1;
	text[size - 1] = '\n';
	return output_write_file(path, text, size);
}
