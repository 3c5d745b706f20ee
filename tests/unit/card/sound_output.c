// SPDX-License-Identifier: GPL-2.0-or-later
/* What the sound servers say of real devices, and what is made of it. */
#include "card/sound_output.h"
#include "../unit.h"

static struct sound_output describe(const char *bus, const char *form,
				    const char *port)
{
	struct sound_output output;

	sound_output_describe(
		&output, &(struct output_facts){ "sink", "Sink", "card", "Card",
						 port, "Port", bus, form });
	return output;
}

UNIT_TEST(kinds_and_ids)
{
	static const struct {
		const char *bus, *form, *port, *id;
		enum output_kind kind;
	} cases[] = {
		{ "pci", "internal", "analog-output-speaker",
		  "card#loudspeakers", OUTPUT_LOUDSPEAKERS },
		{ "pci", "internal", "analog-output-headphones",
		  "card#headphones", OUTPUT_HEADPHONES },
		{ "pci", "", "[Out] Speaker", "card#loudspeakers",
		  OUTPUT_LOUDSPEAKERS },
		{ "pci", "", "[Out] Headphones", "card#headphones",
		  OUTPUT_HEADPHONES },
		{ "pci", "", "analog-output-lineout", "card", OUTPUT_OTHER },
		{ "pci", "", "hdmi-output-1", "card#hdmi-output-1",
		  OUTPUT_HDMI },
		{ "pci", "", "[Out] HDMI2", "card#[Out] HDMI2", OUTPUT_HDMI },
		{ "usb", "", "analog-output-speaker", "card", OUTPUT_OTHER },
		{ "usb", "", "iec958-stereo-output", "card", OUTPUT_OTHER },
		{ "usb", "speaker", "analog-output", "card#loudspeakers",
		  OUTPUT_LOUDSPEAKERS },
		{ "usb", "headset", "analog-output-speaker", "card#headphones",
		  OUTPUT_HEADPHONES },
		{ "bluetooth", "headset", "headset-output", "card",
		  OUTPUT_HEADPHONES },
		{ "bluetooth", "headset", "headset-hf-output", "card",
		  OUTPUT_HEADPHONES },
		{ "bluetooth", "car", "car-output", "card",
		  OUTPUT_LOUDSPEAKERS },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct sound_output output =
			describe(cases[i].bus, cases[i].form, cases[i].port);

		assert_string_equal(output.id, cases[i].id);
		assert_int_equal(output.kind, cases[i].kind);
		assert_string_equal(output.model,
				    strcmp(cases[i].bus, "pci") ? "Card" : "");
	}
}
