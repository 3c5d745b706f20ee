// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/text.h"
#include "core/picture.h"
#include "plot/sheet.h"

#define SEPARATOR "  \u00b7  "

static void write_subtitle(char *text, size_t size, const struct design *design,
			   const struct design_summary *summary)
{
	const struct profile *profile = &design->profile;
	const struct matrix *matrix = &design->matrix;

	snprintf(text, size, "%s" SEPARATOR "%u taps at %g kHz",
		 layout_name_of_slots(matrix->slot, matrix->inputs),
		 matrix->taps, matrix->rate / 1000.0);
	if (summary->room != ROOM_NONE)
		text_append(text, size, SEPARATOR "%s room",
			    design_choice_name("room", summary->room));
	if (profile->eq.files)
		text_append(text, size, SEPARATOR "headphone correction");
	if (profile_has_loudspeakers(profile))
		text_append(text, size, SEPARATOR "two loudspeakers");
	if (design->filter.swing.taps)
		text_append(text, size, SEPARATOR "%s swing",
			    design_choice_name("swing",
					       profile->options.swing));
	if (*profile->source.origin.title)
		text_append(text, size, SEPARATOR "%s",
			    profile->source.origin.title);
}

int picture_write(const struct design *design,
		  const struct design_target *target, const char *path)
{
	struct design_summary summary;
	struct metrics metrics;
	char title[256], subtitle[512];
	const struct sheet sheet = {
		.title = title,
		.subtitle = subtitle,
		.layout = &summary.layout,
		.matrix = &design->matrix,
		.metrics = &metrics,
		.drc = &design->filter.drc,
		.loudspeakers = profile_has_loudspeakers(&design->profile) ?
					target->report :
					NULL,
	};
	int err = metrics_of_matrix(&metrics, &design->matrix);

	err = err ?: design_describe(&summary, &design->profile, target);
	if (err)
		return err;
	design_short_name(title, sizeof(title), design);
	write_subtitle(subtitle, sizeof(subtitle), design, &summary);
	return sheet_write(&sheet, path);
}
