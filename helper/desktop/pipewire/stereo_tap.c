// SPDX-License-Identifier: GPL-2.0-or-later
#include <pipewire/filter.h>
#include <spa/debug/types.h>
#include <spa/param/audio/type-info.h>

#include "desktop/pipewire/stereo_tap.h"

#define OUTPUT_NAME "first"

static void process(void *data, struct spa_io_position *position)
{
	struct stereo_tap *tap = data;
	u32 frames = (u32)position->clock.duration, taken = 0;
	float *silence = pw_filter_get_dsp_buffer(tap->output, frames);

	if (silence)
		memset(silence, 0, frames * sizeof(*silence));
	for (u32 i = 0; i < tap->channels; i++) {
		const float *samples =
			pw_filter_get_dsp_buffer(tap->input[i], frames);

		if (samples && frames <= PINNA_MAX_STEP_FRAMES) {
			memcpy(tap->samples[i], samples,
			       frames * sizeof(*samples));
			taken++;
		}
	}
	tap->frames = taken == tap->channels ? frames : 0;
	tap->cycle_ns = position->clock.nsec;
}

/*
 * Until the links work, what was playing keeps its inputs, and only the start of the newcomer
 * takes the wrong ones. A graph at another rate is resampled in the sink, and no longer matches.
 */
enum tap_mode stereo_tap_begin(struct stereo_tap *tap,
			       const struct spa_io_clock *clock, u32 rate,
			       u32 frames)
{
	enum tap_mode mode = atomic_load(&tap->mode);
	bool comparable = clock && clock->rate.denom == rate;

	if (mode != TAP_MIXED || !comparable) {
		tap->takes_all = mode == TAP_ONLY_STEREO;
	} else if (tap->frames == frames && tap->cycle_ns == clock->nsec) {
		tap->takes_all = false;
		return TAP_MIXED;
	}
	return tap->takes_all ? TAP_ONLY_STEREO : TAP_NO_STEREO;
}

static void *add_port(const struct stereo_tap *tap, enum pw_direction direction,
		      const char *name)
{
	return pw_filter_add_port(
		tap->node, direction, PW_FILTER_PORT_FLAG_MAP_BUFFERS, 0,
		pw_properties_new(PW_KEY_FORMAT_DSP, "32 bit float mono audio",
				  PW_KEY_PORT_NAME, name, NULL),
		NULL, 0);
}

static void drop_unwanted_links(struct stereo_tap *tap)
{
	u32 kept = 0;

	for (u32 i = 0; i < tap->links; i++) {
		if (!tap->link[i].wanted) {
			pw_proxy_destroy(tap->link[i].proxy);
			continue;
		}
		tap->link[kept] = tap->link[i];
		tap->link[kept++].wanted = false;
	}
	tap->links = kept;
}

static void close_node(struct stereo_tap *tap)
{
	drop_unwanted_links(tap);
	if (tap->node)
		pw_filter_destroy(no_free_ptr(tap->node));
}

/* Without a media class, it shows in no sound settings, and the session manager leaves it alone. */
static void open_node(struct stereo_tap *tap, const struct graph *graph,
		      const struct object *sink)
{
	static const struct pw_filter_events events = {
		.version = PW_VERSION_FILTER_EVENTS,
		.process = process,
	};
	char name[96];
	bool whole;

	snprintf(name, sizeof(name), "%s.stereo",
		 object_text(sink, PW_KEY_NODE_NAME));
	tap->node = pw_filter_new(
		graph->core, name,
		pw_properties_new(PW_KEY_NODE_NAME, name, PW_KEY_NODE_PASSIVE,
				  "true", GRAPH_KEY_SILENT, "true", NULL));
	if (!tap->node)
		return;
	pw_filter_add_listener(tap->node, &tap->listener, &events, tap);
	tap->output = add_port(tap, PW_DIRECTION_OUTPUT, OUTPUT_NAME);
	whole = tap->output;
	for (u32 i = 0; whole && i < tap->channels; i++) {
		tap->input[i] = add_port(
			tap, PW_DIRECTION_INPUT,
			spa_debug_type_find_short_name(spa_type_audio_channel,
						       tap->position[i]));
		whole = tap->input[i];
	}
	if (!whole || pw_filter_connect(tap->node, PW_FILTER_FLAG_RT_PROCESS,
					NULL, 0) < 0)
		close_node(tap);
}

static const struct object *own_port(const struct stereo_tap *tap,
				     const struct graph *graph,
				     const char *name)
{
	const struct object *port;

	graph_for_each(port, graph)
		if (port->kind == OBJECT_PORT &&
		    object_number(port, PW_KEY_NODE_ID) ==
			    pw_filter_get_node_id(tap->node) &&
		    !strcmp(object_text(port, PW_KEY_PORT_NAME), name))
			return port;
	return NULL;
}

static void want_link(struct stereo_tap *tap, const struct graph *graph,
		      u64 serial, u32 from_port, u32 to_port)
{
	char from[16], to[16];
	const struct spa_dict_item items[] = {
		{ PW_KEY_LINK_OUTPUT_PORT, from },
		{ PW_KEY_LINK_INPUT_PORT, to },
	};
	struct pw_proxy *proxy;

	for (u32 i = 0; i < tap->links; i++)
		if (tap->link[i].serial == serial) {
			tap->link[i].wanted = true;
			return;
		}
	if (tap->links == TAP_MAX_LINKS)
		return;
	snprintf(from, sizeof(from), "%u", from_port);
	snprintf(to, sizeof(to), "%u", to_port);
	proxy = pw_core_create_object(graph->core, "link-factory",
				      PW_TYPE_INTERFACE_Link, PW_VERSION_LINK,
				      &SPA_DICT_INIT_ARRAY(items), 0);
	if (proxy)
		tap->link[tap->links++] =
			(struct tap_link){ serial, proxy, true };
}

/* Copies a stereo program's @link, if it leads to a channel that the tap takes. */
static void copy_link(struct stereo_tap *tap, const struct graph *graph,
		      const struct object *link)
{
	const struct object *end =
		graph_find(graph, OBJECT_PORT,
			   object_number(link, PW_KEY_LINK_INPUT_PORT));
	const char *channel = object_text(end, PW_KEY_AUDIO_CHANNEL);
	const struct object *input = own_port(tap, graph, channel);
	const struct object *output = own_port(tap, graph, OUTPUT_NAME);

	if (!end || !input || !output)
		return;
	if (!strcmp(channel, "FL"))
		want_link(tap, graph, object_serial(end), output->id, end->id);
	want_link(tap, graph, object_serial(link),
		  object_number(link, PW_KEY_LINK_OUTPUT_PORT), input->id);
}

static enum tap_mode find_mode(const struct graph *graph,
			       const struct object *sink)
{
	bool stereo = false, others = false;
	const struct object *link;

	graph_for_each(link, graph) {
		const struct object *node =
			graph_player_into(graph, link, sink->id);

		stereo |= node && graph_is_stereo(node->channels);
		others |= node && !graph_is_stereo(node->channels);
	}
	if (!others)
		return TAP_ONLY_STEREO;
	return stereo ? TAP_MIXED : TAP_NO_STEREO;
}

void stereo_tap_follow(struct stereo_tap *tap, const struct graph *graph,
		       const struct object *sink)
{
	enum tap_mode mode = find_mode(graph, sink);
	const struct object *link;

	if (mode == TAP_MIXED && !tap->node)
		open_node(tap, graph, sink);
	atomic_store(&tap->mode,
		     mode == TAP_MIXED && !tap->node ? TAP_NO_STEREO : mode);
	if (mode != TAP_MIXED || !tap->node) {
		close_node(tap);
		return;
	}
	graph_for_each(link, graph) {
		const struct object *node =
			graph_player_into(graph, link, sink->id);

		if (node && graph_is_stereo(node->channels))
			copy_link(tap, graph, link);
	}
	drop_unwanted_links(tap);
}

void stereo_tap_close(struct stereo_tap *tap)
{
	atomic_store(&tap->mode, TAP_NO_STEREO);
	close_node(tap);
}
