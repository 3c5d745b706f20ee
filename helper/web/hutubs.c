// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/alloc.h"
#include "base/file.h"
#include "base/output.h"
#include "base/sha256.h"
#include "web/hutubs.h"

#define VARIABLE "PINNA_HUTUBS_URL"
#define DEFAULT_URL "https://sofacoustics.org/data/database/hutubs"
#define MAX_BYTES (4 << 20)

void hutubs_url(char url[DOWNLOAD_URL_BYTES])
{
	download_base_url(url, VARIABLE, DEFAULT_URL);
}

static bool matches(const struct hutubs_file *file, const u8 *data, size_t size)
{
	return size <= MAX_BYTES &&
	       !strcmp(sha256_of(data, size).hex, file->sha256);
}

bool hutubs_is_at(const struct hutubs_file *file, const char *path)
{
	struct file_view view __free(file_view) = { 0 };

	return !file_view_open(&view, path) &&
	       matches(file, view.data, view.size);
}

static void read_start(struct download *download, const char *path)
{
	struct file_view view __free(file_view) = { 0 };

	if (file_view_open(&view, path) || view.size >= MAX_BYTES)
		return;
	download->data = alloc_array(u8, view.size);
	download->size = download->data ? view.size : 0;
	if (download->data)
		memcpy(download->data, view.data, view.size);
}

static int get_checked(struct download *download,
		       const struct hutubs_file *file, const char *url)
{
	int err = download_get(download, url);

	if (err || matches(file, download->data, download->size))
		return err;
	return failure(
		EBADMSG,
		"%s: does not have the checksum that Pinna knows; try again, or check " VARIABLE,
		url);
}

/* The failure that is being reported matters more than one here. */
static void keep_start(const struct download *download, const char *path)
{
	char *message __free(free) = alloc_printf("%s", failure_message());

	if (message && download->size &&
	    output_write_file(path, download->data, download->size))
		error_set("%s", message);
}

int hutubs_fetch(const struct hutubs_file *file, const char *path)
{
	struct download download __free(download) = { .max_bytes = MAX_BYTES,
						      .variable = VARIABLE };
	char *start __free(free) = alloc_printf("%s.part", path);
	char *url __free(free) = NULL;
	char base[DOWNLOAD_URL_BYTES];
	bool resumes;
	int err;

	hutubs_url(base);
	url = alloc_printf("%s/pp%u_HRIRs_measured.sofa", base, file->subject);
	if (!url || !start)
		return -ENOMEM;
	read_start(&download, start);
	resumes = download.size;
	err = get_checked(&download, file, url);
	if (resumes && (err == -ESPIPE || err == -EBADMSG)) {
		download.size = 0;
		err = get_checked(&download, file, url);
	}
	if (err == -EIO || err == -EHOSTUNREACH) {
		keep_start(&download, start);
		return err;
	}
	unlink(start);
	return err ?: output_write_file(path, download.data, download.size);
}
