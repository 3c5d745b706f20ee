// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdio.h>

#include "cli/print/describe.h"

static json_t *turn_json(const struct separation *separation, u32 turn)
{
	json_t *bands = json_array();

	for (u32 band = 0; band < SEPARATION_BANDS; band += 6)
		json_array_append_new(
			bands,
			json_pack("{s:o, s:o}", "hz",
				  describe_figure(separation_band_hz(band)),
				  "db",
				  describe_figure(separation->db[turn][band])));
	return json_pack("{s:o, s:o, s:o}", "yaw_deg",
			 describe_figure(separation->yaw_deg[turn]), "mean_db",
			 describe_figure(separation->mean_db[turn]), "bands",
			 bands);
}

static json_t *route_json(const struct route *route, u8 slot)
{
	json_t *notches = json_array();

	for (u32 i = 0; i < NOTCHES && route->notches.hz[i] > 0; i++)
		json_array_append_new(notches,
				      describe_figure(route->notches.hz[i]));
	return json_pack("{s:s, s:b, s:b, s:o}", "name", slot_name(slot).text,
			 "direct", route->direct, "aux", route->aux,
			 "notches_hz", notches);
}

json_t *describe_loudspeakers(const struct loudspeakers *plan,
			      const struct matrix *matrix)
{
	json_t *turns, *routes;

	if (!plan)
		return json_null();
	turns = json_array();
	routes = json_array();
	for (u32 turn = 0; turn < plan->separation.turns; turn++)
		json_array_append_new(turns,
				      turn_json(&plan->separation, turn));
	for (u32 i = 0; plan->placed && i < matrix->inputs; i++)
		json_array_append_new(routes, route_json(&plan->route[i],
							 matrix->slot[i]));
	return json_pack("{s:b, s:f, s:f, s:o, s:o, s:o}", "measured",
			 plan->geometry.measured, "left_deg",
			 plan->geometry.azimuth_deg[0], "right_deg",
			 plan->geometry.azimuth_deg[1], "delay_ms",
			 describe_figure(plan->delay_ms), "separation", turns,
			 "speakers", routes);
}

static void print_separation(const json_t *turns)
{
	const json_t *bands =
		json_object_get(json_array_get(turns, 0), "bands");

	printf("Separation in dB, by head angle and Hz; the mean is from %d to %d Hz\n%7s%7s",
	       CANCELLER_LOW_HZ, CANCELLER_HIGH_HZ, "Angle", "Mean");
	for (size_t i = 0; i < json_array_size(bands); i++)
		printf("%7.0f",
		       describe_number(json_array_get(bands, i), "hz"));
	for (size_t turn = 0; turn < json_array_size(turns); turn += 2) {
		const json_t *row = json_array_get(turns, turn);

		bands = json_object_get(row, "bands");
		printf("\n%7.0f%7.1f", describe_number(row, "yaw_deg"),
		       describe_number(row, "mean_db"));
		for (size_t i = 0; i < json_array_size(bands); i++)
			printf("%7.0f",
			       describe_number(json_array_get(bands, i), "db"));
	}
	putchar('\n');
}

static void print_route(const json_t *route)
{
	const json_t *notches = json_object_get(route, "notches_hz");

	printf("%-7s%s", describe_text(route, "name"),
	       json_is_true(json_object_get(route, "direct")) ? "direct" :
								"virtual");
	for (size_t i = 0; i < json_array_size(notches); i++)
		printf(", notch at %.0f Hz",
		       json_number_value(json_array_get(notches, i)));
	puts(json_is_true(json_object_get(route, "aux")) ?
		     ", auxiliary signal" :
		     "");
}

void describe_print_loudspeakers(const json_t *plan)
{
	const json_t *routes = json_object_get(plan, "speakers");

	if (!json_is_object(plan))
		return;
	printf("These are the figures of the loudspeakers' signals, and not those at the ears.\n\nLoudspeakers: ");
	if (json_is_true(json_object_get(plan, "measured")))
		printf("as measured");
	else
		printf("at %g and %g degrees",
		       describe_number(plan, "left_deg"),
		       describe_number(plan, "right_deg"));
	printf(", with a delay of %.1f ms\n",
	       describe_number(plan, "delay_ms"));
	for (size_t i = 0; i < json_array_size(routes); i++)
		print_route(json_array_get(routes, i));
	print_separation(json_object_get(plan, "separation"));
}
