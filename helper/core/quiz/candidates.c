// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/hash.h"
#include "base/text.h"
#include "core/front_end.h"
#include "core/head.h"
#include "core/quiz/candidates.h"
#include "design/source/survey.h"
#include "io/source_file.h"
#include "quiz/prior.h"
#include "quiz/sound.h"

/* Of all heads together: a gibibyte. */
#define MAX_SAMPLES (1 << 28)

#define MAX_GAP_DEG 16

static const double usual_scales[] = { 0.875, 0.935, 1, 1.07, 1.14 };
static const double default_scales[] = { 0.825, 0.85, 0.875, 0.9, 0.925, 0.95 };

/* With no other head to choose from, its front and its back are sized apart. */
static const double back_scales[] = { 0.8, 0.8375, 0.875, 0.9125 };

/* What the model needs, beside the candidates. */
struct gathering {
	struct candidates *all;
	struct prior_candidate *candidate;
	struct prior_head *head;
	struct model_bands bands;
	size_t samples;
};

static void gathering_free(struct gathering *gathering)
{
	if (!gathering)
		return;
	free(gathering->candidate);
	free(gathering->head);
	free(gathering);
}

DEFINE_FREE(gathering, struct gathering *, gathering_free(_T))

int candidate_design(struct matrix *responses,
		     const struct candidate *candidate, u32 rate)
{
	int err = sound_design(responses, &candidate->head->source,
			       candidate->fit, rate);

	return err ? failure_in(candidate->head->name, err) : 0;
}

static void set_scale(struct design_options *options, const char *name,
		      double scale)
{
	char text[32];

	snprintf(text, sizeof(text), "%.17g", scale);
	design_options_set(options, option_find(design_option_table, name),
			   text);
}

struct profile candidate_profile(const struct candidate *candidate)
{
	struct profile profile = { .source = candidate->head->source };

	design_options_init(&profile.options);
	set_scale(&profile.options, "ear-scale", candidate->fit.ear_scale);
	if (candidate->fit.back_scale != 0)
		set_scale(&profile.options, "back-scale",
			  candidate->fit.back_scale);
	return profile;
}

static u64 hash_of(const struct source *source)
{
	return hash_add(HASH_START, source->samples,
			source_samples(&source->shape) * sizeof(float));
}

static int find_powers(struct model_power power[QUIZ_DIRECTIONS],
		       const struct candidate *candidate)
{
	struct matrix responses __free(matrix) = { 0 };
	int err = candidate_design(&responses, candidate, PINNA_DEFAULT_RATE);

	for (u32 i = 0; !err && i < QUIZ_DIRECTIONS; i++)
		err = model_power_of(
			&power[i], matrix_path(&responses, i * PINNA_EARS),
			matrix_path(&responses, i * PINNA_EARS + 1),
			responses.taps, responses.rate);
	return err;
}

static bool is_present(const struct candidates *all,
		       const struct candidate *candidate)
{
	const struct head_fit *one = &all->candidate[0].fit,
			      *other = &candidate->fit;

	return all->count && candidate->head->hash == all->present.hash &&
	       one->ear_scale == other->ear_scale &&
	       (one->back_scale ?: one->ear_scale) ==
		       (other->back_scale ?: other->ear_scale);
}

/* @power is the candidate's, but for a further @scale. */
static void add_candidate(struct gathering *gathering,
			  struct candidate candidate,
			  const struct model_power *power, double scale)
{
	struct candidates *all = gathering->all;
	struct prior_candidate *seen = &gathering->candidate[all->count];

	if (is_present(all, &candidate))
		return;
	all->candidate[all->count++] = candidate;
	model_bands_init(&gathering->bands, scale);
	for (u32 i = 0; i < QUIZ_DIRECTIONS; i++)
		model_cues_of(&seen->cues[i], &power[i], &gathering->bands);
	seen->head = candidate.head == &all->present ?
			     UINT32_MAX :
			     (u32)(candidate.head - all->head);
	seen->scale[0] = candidate.fit.ear_scale;
	seen->scale[1] = candidate.fit.back_scale ?: candidate.fit.ear_scale;
}

static int add_present(struct gathering *gathering)
{
	struct candidates *all = gathering->all;
	struct model_power power[QUIZ_DIRECTIONS];
	struct candidate present = { .head = &all->present };
	struct design_options none;
	bool chosen;
	int err;

	design_options_init(&none);
	err = head_read(&all->profile, &none, &chosen);
	if (err)
		return err;
	all->present = (struct quiz_head){ "your present head",
					   all->profile.source,
					   hash_of(&all->profile.source) };
	present.fit = profile_fit(&all->profile);
	err = find_powers(power, &present);
	if (!err)
		add_candidate(gathering, present, power, 1);
	return err;
}

static int check_head(const struct source *source)
{
	struct vector *directions __free(free) = survey_directions(source);

	if (!directions)
		return -ENOMEM;
	if (source->shape.kind != SOURCE_HEAD || !survey_is_anechoic(source))
		return failure(
			EINVAL,
			"is a room or a set of speakers, and no bare head");
	for (u32 i = 0; i < QUIZ_DIRECTIONS; i++) {
		int lateral_deg = quiz_lateral_deg(i);
		struct vector wanted = vector_from_angles(
			quiz_is_behind(i) ? 180 - lateral_deg : lateral_deg, 0);

		if (vector_angle_deg(wanted,
				     directions[survey_nearest(
					     source, directions, wanted)]) >
		    MAX_GAP_DEG)
			return failure(
				EINVAL,
				"is not measured both in front and behind");
	}
	return 0;
}

/* Makes candidates of the next head, which has been read. */
static int add_sizes(struct gathering *gathering)
{
	struct candidates *all = gathering->all;
	const struct quiz_head *head = &all->head[all->heads];
	bool is_default = !all->heads;
	const double *scales = is_default ? default_scales : usual_scales;
	size_t count = is_default ? ARRAY_SIZE(default_scales) :
				    ARRAY_SIZE(usual_scales);
	double usual = is_default ? DEFAULT_HEAD_EAR_SCALE : 1;
	struct model_power power[QUIZ_DIRECTIONS];
	int err =
		find_powers(power, &(struct candidate){ head, { usual, 0, 1 } }) ?:
			model_head_of(&gathering->head[all->heads].powers,
				      &head->source);

	if (err)
		return err;
	gathering->head[all->heads].usual_scale = usual;
	if (head->hash == all->present.hash)
		gathering->candidate[0].head = all->heads;
	for (size_t i = 0; i < count; i++)
		add_candidate(gathering,
			      (struct candidate){ head, { scales[i], 0, 1 } },
			      power, scales[i] / usual);
	return 0;
}

static int add_split_sizes(struct gathering *gathering)
{
	int err = 0;

	for (size_t i = 0;
	     !err && i < ARRAY_SIZE(default_scales) * ARRAY_SIZE(back_scales);
	     i++) {
		const struct candidate split = {
			gathering->all->head,
			{ default_scales[i / ARRAY_SIZE(back_scales)],
			  back_scales[i % ARRAY_SIZE(back_scales)], 1 }
		};
		struct model_power power[QUIZ_DIRECTIONS];

		if (split.fit.back_scale == split.fit.ear_scale)
			continue;
		err = find_powers(power, &split);
		if (!err)
			add_candidate(gathering, split, power, 1);
	}
	return err;
}

/* @path is NULL for the default head. */
static int add_head(struct gathering *gathering, const char *name,
		    const char *path)
{
	struct candidates *all = gathering->all;
	struct quiz_head *head = &all->head[all->heads];
	struct profile read __free(profile) = { 0 };
	int err = source_file_read(&read, path, &(struct design_options){ 0 });

	if (err)
		return err;
	err = check_head(&read.source);
	if (!err && gathering->samples + source_samples(&read.source.shape) >
			    MAX_SAMPLES)
		err = failure(E2BIG,
			      "would take the heads past their limit of 1 GiB");
	if (err)
		return failure_in(path ?: name, err);
	*head = (struct quiz_head){ .source = read.source,
				    .hash = hash_of(&read.source) };
	text_copy_clean(head->name, sizeof(head->name), name);
	for (u32 i = 0; i < all->heads; i++)
		if (all->head[i].hash == head->hash)
			return 0;
	err = add_sizes(gathering);
	if (err)
		return err;
	gathering->samples += source_samples(&read.source.shape);
	read.source = (struct source){ 0 };
	all->heads++;
	return 0;
}

static int list_heads(struct library *files, const char *folder)
{
	DIR *listing __free(listing) = folder ? opendir(folder) : NULL;
	int err;

	if (folder && !listing)
		return failure_errno(folder, "list");
	err = library_add_heads(files, folder);
	if (!err && files->count > CANDIDATES_MAX_HEADS)
		return failure(
			E2BIG,
			"%s: has %zu heads and the limit is %d; give --heads a folder with fewer",
			folder ?: "pinna heads list", files->count,
			CANDIDATES_MAX_HEADS);
	return err;
}

static int add_files(struct gathering *gathering, const struct library *files)
{
	for (size_t i = 0; i < files->count; i++) {
		int err = pause_or_stop(0) ?:
				  add_head(gathering, files->entry[i].name,
					   files->entry[i].path);

		if (err == -ECANCELED || err == -ENOMEM)
			return err;
		if (err)
			notice("left out: %s", failure_message());
	}
	if (gathering->all->heads > 1)
		return 0;
	notice("with no other heads, this tries sizes of the default one; pinna heads get brings a far better choice");
	return add_split_sizes(gathering);
}

int candidates_read(struct candidates *candidates, struct belief *prior,
		    const char *folder)
{
	struct gathering *gathering __free(gathering) =
		alloc_array(struct gathering, 1);
	struct library files __free(library) = { 0 };
	int err = gathering ? list_heads(&files, folder) : -ENOMEM;
	size_t most =
		1 + ARRAY_SIZE(default_scales) * (1 + ARRAY_SIZE(back_scales)) +
		files.count * ARRAY_SIZE(usual_scales);

	if (err)
		return err;
	gathering->all = candidates;
	gathering->head = alloc_array(struct prior_head, files.count + 1);
	gathering->candidate = alloc_array(struct prior_candidate, most);
	candidates->head = alloc_array(struct quiz_head, files.count + 1);
	candidates->candidate = alloc_array(struct candidate, most);
	if (!gathering->head || !gathering->candidate || !candidates->head ||
	    !candidates->candidate)
		return -ENOMEM;
	return add_present(gathering)				     ?:
		       add_head(gathering, "the default head", NULL) ?:
		       add_files(gathering, &files)		     ?:
		       prior_make(prior, gathering->candidate,
				  candidates->count, gathering->head,
				  candidates->heads);
}

void candidates_release(struct candidates *candidates)
{
	for (u32 i = 0; i < candidates->heads; i++)
		source_release(&candidates->head[i].source);
	free(candidates->head);
	free(candidates->candidate);
	profile_release(&candidates->profile);
}
