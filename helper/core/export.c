// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "core/destination.h"
#include "core/export.h"
#include "design/source/measured_speakers.h"
#include "design/source/place.h"
#include "io/sofa/sofa.h"
#include "io/wav/filter_wav.h"
#include "io/wav/matrix_wav.h"

/* The filter's speakers without LFE, for which neither format has a place. */
static int take_speakers(struct source *speakers, const struct design *design,
			 u32 rate)
{
	const struct pinna_filter *filter = &design->filter;
	struct source_shape shape = { SOURCE_SPEAKERS, rate, 0, PINNA_EARS,
				      filter->taps };
	u32 input[PINNA_MAX_INPUTS] = { 0 };
	int err;

	for (u32 i = 0; i < filter->inputs; i++) {
		if (filter->slot[i] >= PINNA_SLOT_SPEAKERS ||
		    filter->slot[i] == PINNA_SLOT_LFE)
			continue;
		input[shape.count] = i;
		speakers->slot[shape.count++] = filter->slot[i];
	}
	if (!shape.count)
		return failure(EINVAL,
			       "%s: has no full-range speaker; use --as matrix",
			       design->name);
	err = source_alloc(speakers, &shape);
	if (err)
		return err;
	for (u32 path = 0; path < shape.count * PINNA_EARS; path++) {
		u32 row = path / PINNA_EARS, ear = path % PINNA_EARS;

		for (u32 tap = 0; tap < shape.taps; tap++)
			source_response(speakers, row, ear)[tap] =
				quantised_tap(filter,
					      input[row] * PINNA_EARS + ear,
					      tap);
	}
	measured_set_positions(speakers);
	speakers->origin = design->profile.source.origin;
	return 0;
}

static int write_hesuvi(const char *path, const struct source *speakers)
{
	struct matrix matrix __free(matrix) = { 0 };
	int err = place_speakers(&matrix, speakers, layout_get(LAYOUT_7_1));

	if (err)
		return failure_in(path, err);
	matrix_trim_padding(&matrix);
	return filter_wav_write_hesuvi(path, &matrix, &speakers->origin);
}

static int write_as(const struct export_args *args, const struct design *design)
{
	struct source speakers __free(source) = { 0 };
	int err;

	if (args->format == EXPORT_MATRIX)
		return matrix_wav_write(args->output, &design->filter,
					args->rate,
					&design->profile.source.origin);
	err = take_speakers(&speakers, design, args->rate);
	if (err)
		return err;
	if (args->format == EXPORT_SOFA)
		return sofa_write(args->output, &speakers);
	return write_hesuvi(args->output, &speakers);
}

int export_filter(const char *source, const struct export_args *args,
		  const struct design_options *options)
{
	const struct design_target target = {
		.rate = args->rate,
		.layout = args->format == EXPORT_MATRIX ? LAYOUT_AUTO :
							  LAYOUT_7_1,
	};
	struct design design __free(design) = { 0 };
	int err = protect_sources(source, options, args->output);

	if (!err)
		err = design_make(&design, source, options, &target);
	if (!err && design.filter.swing.taps)
		notice("no such file can swing, so the speakers stand still");
	return err ? err : write_as(args, &design);
}
