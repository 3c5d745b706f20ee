// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/home.h"
#include "base/output.h"
#include "base/text.h"
#include "io/eq/eq_file.h"
#include "web/autoeq.h"
#include "web/download.h"

#define VARIABLE "PINNA_AUTOEQ_URL"
#define DEFAULT_URL \
	"https://raw.githubusercontent.com/jaakkopasanen/AutoEq/master/results"

/* Every result, and for each model the one that is recommended. */
#define INDEX "INDEX.md"
#define RECOMMENDED "README.md"

#define FRESH_S (30L * 24 * 3600)
#define MAX_FILTER_BYTES (64U << 10)

void autoeq_url(char *url)
{
	download_base_url(url, VARIABLE, DEFAULT_URL);
}

/* Each server has folders of its own. */
static int local_path(char **path, int (*home)(char **, const char *),
		      const char *name)
{
	char url[AUTOEQ_URL_BYTES], below[96];

	autoeq_url(url);
	snprintf(below, sizeof(below), "pinna/autoeq/%016llx/%s",
		 (unsigned long long)hash_add(HASH_START, url, strlen(url)),
		 name);
	return home(path, below);
}

static int store(const char *path, const void *data, size_t size)
{
	return file_make_folders(path, 0700) ?:
		       output_write_file(path, data, size);
}

static int fetch(struct download *download, char **url, const char *name)
{
	char base[AUTOEQ_URL_BYTES];

	autoeq_url(base);
	download->variable = VARIABLE;
	*url = alloc_printf("%s/%s", base, name);
	return *url ? download_get(download, *url) : -ENOMEM;
}

static int by_path(const void *a, const void *b)
{
	return strcmp(((const struct autoeq_result *)a)->path,
		      ((const struct autoeq_result *)b)->path);
}

/* Without that list, the user has to choose among a model's results. */
static void mark_recommended(struct autoeq_index *index, const u8 *data,
			     size_t size)
{
	struct autoeq_index best __free(autoeq_index) = { 0 };

	if (!size || autoeq_index_parse(&best, data, size))
		return;
	qsort(best.result, best.count, sizeof(*best.result), by_path);
	for (size_t i = 0; i < index->count; i++)
		index->result[i].recommended =
			bsearch(&index->result[i], best.result, best.count,
				sizeof(*best.result), by_path);
}

static int read_local(struct autoeq_index *index, const char *path)
{
	struct file_view view __free(file_view) = { 0 };

	return file_view_open(&view, path) ?:
		       autoeq_index_parse(index, view.data, view.size);
}

static int read_cached(struct autoeq_index *index, const char *path,
		       const char *best_path)
{
	struct file_view best __free(file_view) = { 0 };
	int err = read_local(index, path);

	if (err || !index->count) {
		autoeq_index_release(index);
		return -ENOENT;
	}
	if (!file_view_open(&best, best_path))
		mark_recommended(index, best.data, best.size);
	return 0;
}

static int fetch_index(struct autoeq_index *index, const char *path,
		       const char *best_path)
{
	struct download all __free(
		download) = { .max_bytes = AUTOEQ_INDEX_MAX_MIB << 20 };
	struct download best __free(
		download) = { .max_bytes = AUTOEQ_INDEX_MAX_MIB << 20 };
	char *url __free(free) = NULL;
	char *best_url __free(free) = NULL;
	int err = fetch(&all, &url, INDEX);

	if (err)
		return err;
	err = all.size ? autoeq_index_parse(index, all.data, all.size) : 0;
	if (!err && !index->count)
		err = failure(EBADMSG, "is not AutoEq's index; check " VARIABLE
				       ", or try again later");
	if (err)
		return failure_in(url, err);
	err = fetch(&best, &best_url, RECOMMENDED);
	if (err && err != -ENOENT)
		return err;
	mark_recommended(index, best.data, best.size);
	if (store(best_path, best.data, best.size) ||
	    store(path, all.data, all.size))
		notice("the index is not cached: %s", failure_message());
	return 0;
}

int autoeq_open(struct autoeq_index *index, enum autoeq_access access,
		bool *fetched)
{
	char *path __free(free) = NULL;
	char *best __free(free) = NULL;
	int err = local_path(&path, home_cache_path, INDEX) ?:
			  local_path(&best, home_cache_path, RECOMMENDED);
	struct stat info;
	bool is_cached = !err && access != AUTOEQ_REFRESH && !stat(path, &info);

	if (err)
		return err;
	if (access == AUTOEQ_OFFLINE)
		return read_cached(index, path, best);
	if (is_cached && time(NULL) - info.st_mtime < FRESH_S &&
	    !read_cached(index, path, best))
		return 0;
	err = fetch_index(index, path, best);
	*fetched |= !err;
	if (!err || !is_cached || time(NULL) - info.st_mtime < FRESH_S)
		return err;
	notice("using an old index: %s", failure_message());
	autoeq_index_release(index);
	return read_cached(index, path, best) ?
		       failure(ENOENT, "%s: cannot be read; delete it", path) :
		       0;
}

int autoeq_open_kept(struct autoeq_index *index)
{
	char *path __free(free) = NULL;
	int err = local_path(&path, home_data_path, INDEX) ?:
			  read_local(index, path);

	return err == -ENOENT ? 0 : err;
}

static int list_as_kept(const struct autoeq_result *result)
{
	struct autoeq_index kept __free(autoeq_index) = { 0 };
	char *text __free(free) = NULL;
	char *path __free(free) = NULL;
	int err = local_path(&path, home_data_path, INDEX) ?:
			  autoeq_open_kept(&kept);

	/* The last chosen comes first. */
	for (size_t i = 0; !err && i <= kept.count; i++) {
		const struct autoeq_result *next = i ? &kept.result[i - 1] :
						       result;
		char *before __free(free) = NULL;

		if (i && !by_path(next, result))
			continue;
		before = text;
		text = alloc_printf("%s- [%s](%s) by %s%s%s\n",
				    before ? before : "", next->model,
				    next->path, next->source,
				    *next->rig ? " on " : "", next->rig);
		err = text ? 0 : -ENOMEM;
	}
	return err ? err : store(path, text, strlen(text));
}

static int parse_filter(struct correction *correction, const u8 *data,
			size_t size)
{
	if (size && !eq_text_parse(&correction->eq, data, size) &&
	    correction->eq.count)
		return 0;
	eq_release(&correction->eq);
	return failure(EBADMSG, "is not a whole correction; check " VARIABLE
				", or try again later");
}

/* The credit goes into the file as a comment, and so stays with any copy of it. */
static int fetch_filter(struct correction *correction, const char *name,
			const char *path)
{
	struct download file __free(download) = { .max_bytes =
							  MAX_FILTER_BYTES };
	struct text_file decoded __free(text_file) = { 0 };
	char *text __free(free) = NULL;
	char *url __free(free) = NULL;
	int err = fetch(&file, &url, name);

	if (err)
		return err;
	err = parse_filter(correction, file.data, file.size) ?:
		      text_file_convert(&decoded, file.data, file.size);
	if (err)
		return failure_in(url, err);
	text = alloc_printf("# %s: %s\n%s", correction->name,
			    correction->credit, text_skip_marks(decoded.data));
	return text ? store(path, text, strlen(text)) : -ENOMEM;
}

static void give_credit(struct correction *correction,
			const struct autoeq_result *result)
{
	char text[sizeof(correction->credit)] = "";

	if (*result->source)
		snprintf(text, sizeof(text), "measured by %.80s%s%.80s; ",
			 result->source, *result->rig ? " on " : "",
			 result->rig);
	text_append(text, sizeof(text),
		    "from AutoEq by Jaakko Pasanen, MIT licence");
	text_copy_clean(correction->credit, sizeof(correction->credit), text);
	text_copy_clean(correction->name, sizeof(correction->name),
			result->model);
}

int autoeq_get(struct correction *correction,
	       const struct autoeq_result *result, enum autoeq_access access,
	       bool *fetched)
{
	char *folder __free(free) = download_escape(
		result->path + (strncmp(result->path, "./", 2) ? 0 : 2), "/%");
	char *model __free(free) = download_escape(result->model, "");
	char *name __free(free) =
		folder && model ? alloc_printf("%s/%s%%20ParametricEQ.txt",
					       folder, model) :
				  NULL;
	struct file_view kept __free(file_view) = { 0 };
	char *path __free(free) = NULL;
	char file[32];
	int err;

	if (!name)
		return -ENOMEM;
	if (!autoeq_stays_inside(result))
		return failure(
			EPERM,
			"%s: its path %.200s leads out of the index; check " VARIABLE,
			result->model, result->path);
	give_credit(correction, result);
	snprintf(file, sizeof(file), "%016llx.txt",
		 (unsigned long long)hash_add(HASH_START, name, strlen(name)));
	err = local_path(&path, home_data_path, file);
	if (!err && (access == AUTOEQ_REFRESH || file_view_open(&kept, path) ||
		     parse_filter(correction, kept.data, kept.size))) {
		err = fetch_filter(correction, name, path);
		*fetched |= !err;
	}
	return err ? err : list_as_kept(result);
}
