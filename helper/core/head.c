// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/home.h"
#include "core/head.h"
#include "io/source_file.h"
#include "io/state.h"

/* A head is a source with these options. @to has them from @from afterwards, given or not. */
static void copy_fit(struct design_options *to,
		     const struct design_options *from)
{
	design_options_copy(to, from, "ear-scale");
	design_options_copy(to, from, "back-scale");
	design_options_copy(to, from, "head-width");
}

int head_store(const struct profile *profile)
{
	char *path __free(free) = NULL;
	struct profile bare = { 0 };

	if (!profile)
		return state_path_to_read(&path, NULL, STATE_HEAD, false) ?:
			       home_remove(path);
	bare.source = profile->source;
	design_options_init(&bare.options);
	copy_fit(&bare.options, &profile->options);
	return state_write_profile(NULL, STATE_HEAD, &bare);
}

static bool find_chosen(char **path)
{
	return !state_path_to_read(path, NULL, STATE_HEAD, false) &&
	       !access(*path, F_OK);
}

bool head_is_chosen(void)
{
	char *path __free(free) = NULL;

	return find_chosen(&path);
}

int head_read(struct profile *profile, const struct design_options *options,
	      bool *chosen)
{
	char *path __free(free) = NULL;
	int err;

	*chosen = find_chosen(&path);
	err = source_file_read(profile, *chosen ? path : NULL, options);
	return err && *chosen ? failure(-err, "%s, or run pinna head default",
					failure_message()) :
				err;
}

int head_put_into(struct profile *profile)
{
	struct profile head __free(profile) = { 0 };
	struct source old = profile->source;
	struct design_options none;
	bool chosen;
	int err;

	design_options_init(&none);
	err = head_read(&head, &none, &chosen);
	if (err)
		return err;
	profile->source = head.source;
	head.source = old;
	copy_fit(&profile->options, &head.options);
	return 0;
}
