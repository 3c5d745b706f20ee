// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <math.h>

#include "base/alloc.h"
#include "base/clock.h"
#include "base/wait.h"
#include "card/sound_output.h"
#include "desktop/pipewire/level.h"
#include "desktop/pipewire/link.h"
#include "desktop/pipewire/streams.h"
#include "desktop/properties.h"
#include "desktop/volume.h"

#define TARGET_KEY "target.object"
#define OLD_TARGET_KEY "target.node"
#define DEFAULT_KEY "default.configured.audio.sink"

/* The graph runs on for this long after an ALSA program's tail, for the next track. */
#define LINGER_S 1

/* The session manager has restored a new output's volume by then. */
#define SETTLE_S 1.5

/**
 * struct link - a link at work
 * @graph: the server
 * @streams: its nodes
 * @record: the user's preference
 * @switcher: suits the filter to the output
 * @target: what the metadata name as the stream's output, or empty
 * @moved: someone else has written that; the link writes names, and others numbers
 * @has_output: the session manager has linked the stream
 * @output_serial: of the output whose volume the sink shows, or 0
 * @old_default: the default output is still the sink that the card itself once had
 * @lower_at_s: in an upgrade, when the output is to be turned down; or NAN
 * @lowered_gain: what it has been asked to go down to
 * @loops: the sound would come back
 * @woken_serial: of the sink that has been woken to show its volume, or 0
 * @awake_until_s: for that, and for ALSA programs
 */
struct link {
	struct graph graph;
	struct streams streams;
	struct record *record;
	struct switcher *switcher;
	char target[OUTPUT_NAME_BYTES];
	bool moved;
	bool has_output;
	u64 output_serial;
	bool old_default;
	double lower_at_s;
	double lowered_gain;
	bool loops;
	u64 woken_serial;
	double awake_until_s;
};

static const struct card *card_of(const struct link *link)
{
	return link->streams.attachment->card;
}

static u32 stream_id(const struct link *link)
{
	return link->streams.output ?
		       pw_stream_get_node_id(link->streams.output) :
		       SPA_ID_INVALID;
}

static const char *device_name(const struct link *link,
			       const struct object *node)
{
	return object_text(graph_device_of(&link->graph, node),
			   PW_KEY_DEVICE_NAME);
}

static bool is_sink(const struct object *object)
{
	return object->kind == OBJECT_NODE &&
	       !strcmp(object_text(object, PW_KEY_MEDIA_CLASS), "Audio/Sink");
}

static void on_metadata(struct graph *graph, u32 subject, const char *key,
			const char *value)
{
	struct link *link = container_of(graph, struct link, graph);
	char old_sink[64];

	snprintf(old_sink, sizeof(old_sink), "-%s.surround-",
		 card_of(link)->id);
	if (subject == PW_ID_CORE && !strcmp(key, DEFAULT_KEY))
		link->old_default = value && strstr(value, "alsa_output.") &&
				    strstr(value, old_sink);
	if (subject != stream_id(link) || strcmp(key, TARGET_KEY) != 0)
		return;
	snprintf(link->target, sizeof(link->target), "%s", value ? value : "");
	/* Before the stream has an output, that is only the session manager's memory. */
	link->moved = link->has_output && value &&
		      (isdigit((unsigned char)*value) || *value == '-');
}

/* A move to the default output, which is the link itself, ends the preference. */
static void take_move(struct link *link)
{
	struct record *record = link->record;
	u64 serial = strtoull(link->target, NULL, 10);
	struct object *node;

	link->moved = false;
	if (*link->target == '-') {
		record->pinned = false;
		record_save(record, card_of(link)->id);
	}
	graph_for_each(node, &link->graph)
		if (is_sink(node) && object_serial(node) == serial &&
		    !graph_leads_to_card(&link->graph, node,
					 card_of(link)->index))
			record_pin(record, card_of(link)->id,
				   object_text(node, PW_KEY_NODE_NAME),
				   device_name(link, node));
}

static struct object *find_preferred(const struct link *link)
{
	struct object *node, *best = NULL;
	s64 most = 0;

	graph_for_each(node, &link->graph) {
		s64 score = is_sink(node) ?
				    record_preference(
					    link->record,
					    object_text(node, PW_KEY_NODE_NAME),
					    device_name(link, node)) :
				    0;

		if (score)
			score = score * INT32_MAX +
				pw_properties_get_int32(node->properties,
							PW_KEY_PRIORITY_SESSION,
							0);
		if (score > most) {
			best = node;
			most = score;
		}
	}
	return best;
}

static void aim_at(struct link *link, const struct object *preferred)
{
	const char *name = object_text(preferred, PW_KEY_NODE_NAME);
	struct pw_metadata *metadata = link->graph.metadata;

	if (!metadata ||
	    !graph_find(&link->graph, OBJECT_NODE, stream_id(link))) {
		*link->target = '\0';
	} else if (strcmp(link->target, name) != 0) {
		pw_metadata_set_property(metadata, stream_id(link), TARGET_KEY,
					 NULL, *name ? name : NULL);
		pw_metadata_set_property(metadata, stream_id(link),
					 OLD_TARGET_KEY, NULL, NULL);
		snprintf(link->target, sizeof(link->target), "%s", name);
	}
}

static void note_loop(struct link *link, bool loops)
{
	const struct spa_dict_item item = { PROPERTY_LOOPS,
					    loops ? "true" : "false" };

	if (loops == link->loops)
		return;
	link->loops = loops;
	pw_stream_update_properties(link->streams.output,
				    &SPA_DICT_INIT(&item, 1));
	if (loops)
		notice("silent, because the output leads back to the card; undo that in the sound settings");
}

/* The sink's volume is a handle on the output's, which alone is applied and remembered. */
static void join_volumes(struct link *link, struct object *output)
{
	struct streams *streams = &link->streams;
	struct volume *volume = output ? level_find(&link->graph, output) :
					 NULL;
	bool is_new = object_serial(output) != link->output_serial;

	link->output_serial = volume ? object_serial(output) : 0;
	if (volume && !is_new && streams->level_news)
		level_set(&link->graph, output, streams->level);
	else if (volume && (is_new || volume->news))
		streams_show_level(streams, level_of(volume));
	/* Whoever set it has switched the soft volumes off. */
	if (streams->level_news)
		streams_show_level(streams, streams->level);
	if (volume)
		volume->news = false;
}

/* The first release made the card's own sink the default. */
static void take_over_default(struct link *link)
{
	char name[96];

	if (!link->old_default || !link->graph.metadata)
		return;
	snprintf(name, sizeof(name), "{ \"name\": \"%s\" }",
		 link->streams.name);
	pw_metadata_set_property(link->graph.metadata, PW_ID_CORE, DEFAULT_KEY,
				 "Spa:String:JSON", name);
	link->old_default = false;
}

/* Turns @output down by what Master once held back; returns whether it may play. */
static bool pass_on_held(struct link *link, struct object *output)
{
	const struct volume *volume = level_find(&link->graph, output);
	const char *name = object_text(output, PW_KEY_NODE_NAME);
	struct loudness now = volume ? level_of(volume) :
				       (struct loudness){ 0 };
	struct loudness wanted = now;
	struct record *record = link->record;

	if (!record_is_held(record, name, &wanted))
		return true;
	if (!volume)
		return false;
	if (object_serial(output) != link->output_serial)
		link->lower_at_s = clock_now_s() + SETTLE_S;
	if (clock_now_s() < link->lower_at_s)
		return false;
	if (!isnan(link->lower_at_s)) {
		link->lower_at_s = NAN;
		link->lowered_gain = wanted.gain;
		level_set(&link->graph, output, wanted);
	}
	if (now.gain > 1.01 * link->lowered_gain || now.muted != wanted.muted)
		return false;
	if (!strcmp(record->output, name))
		snprintf(record->device, OUTPUT_NAME_BYTES, "%s",
			 device_name(link, output));
	*record->held.output = '\0';
	record_save(record, card_of(link)->id);
	return true;
}

/* An output whose volume is not known yet has not told its route either. */
static bool filter_suits(struct link *link, struct object *node)
{
	const struct device_route *route;
	const struct object *device;
	struct sound_output output;

	if (!node || !level_find(&link->graph, node))
		return switcher_is_ready(link->switcher, NULL);
	route = graph_route_of(&link->graph, node);
	device = graph_device_of(&link->graph, node);
	sound_output_describe(
		&output,
		&(struct output_facts){
			.sink = object_text(node, PW_KEY_NODE_NAME),
			.title = object_text(node, PW_KEY_NODE_DESCRIPTION),
			.device = object_text(device, PW_KEY_DEVICE_NAME),
			.device_title =
				object_text(device, PW_KEY_DEVICE_DESCRIPTION),
			.port = route ? route->name : "",
			.port_title = route ? route->title : "",
			.bus = object_text(device, PW_KEY_DEVICE_BUS),
			.form = object_text(device, PW_KEY_DEVICE_FORM_FACTOR),
		});
	return switcher_is_ready(link->switcher, &output);
}

/* In PipeWire 1.4 a sink neither shows a volume nor hears the keys until it has run. */
static void wake_for_volume(struct link *link)
{
	const struct object *sink =
		graph_find(&link->graph, OBJECT_NODE,
			   pw_stream_get_node_id(link->streams.sink));

	if (!sink || sink->volume.channels || !link->output_serial ||
	    object_serial(sink) == link->woken_serial)
		return;
	link->woken_serial = object_serial(sink);
	link->awake_until_s =
		fmax(link->awake_until_s, clock_now_s() + LINGER_S);
}

static void follow_graph(struct link *link)
{
	struct object *output = graph_next(&link->graph, stream_id(link));
	bool loops = output && graph_leads_to_card(&link->graph, output,
						   card_of(link)->index);
	const struct object *preferred;
	bool audible;

	link->has_output = output;
	if (link->moved)
		take_move(link);
	preferred = find_preferred(link);
	aim_at(link, preferred);
	if (loops || (preferred && output != preferred))
		output = NULL;
	if (!output || object_serial(output) != link->output_serial)
		link->lower_at_s = NAN;
	audible = output && pass_on_held(link, output);
	audible &= filter_suits(link, output);
	streams_set_audible(&link->streams, audible,
			    output && object_serial(output) ==
					      link->output_serial);
	streams_expect(&link->streams, &link->graph);
	note_loop(link, loops);
	join_volumes(link, output);
	wake_for_volume(link);
	take_over_default(link);
}

static int follow_card(struct link *link)
{
	struct pinna_status status;
	int err = attachment_read_news(link->streams.attachment, &status);
	bool plays;

	if (err)
		return err;
	plays = status.streams > !!(status.flags & PINNA_STATUS_STEPPED) &&
		!(status.flags & PINNA_STATUS_ROUTED);
	if (plays)
		link->awake_until_s = INFINITY;
	else if (isinf(link->awake_until_s))
		link->awake_until_s = clock_now_s() + LINGER_S +
				      (double)status.taps / status.rate;
	return streams_follow(&link->streams, &status);
}

/* Until the next thing that is due, or -1; @awake_s is what is left of being kept awake. */
static int patience_ms(const struct link *link, double awake_s)
{
	double left_s = fmin(awake_s > 0 ? awake_s : INFINITY,
			     link->lower_at_s - clock_now_s());

	return isfinite(left_s) ? (int)(1000 * fmax(left_s, 0)) + 1 : -1;
}

static int serve(struct link *link, const volatile sig_atomic_t *stop)
{
	struct pollfd files[] = {
		link->streams.attachment->news,
		{ .fd = pw_loop_get_fd(link->graph.loop), .events = POLLIN },
		link->switcher->news,
	};
	int err = follow_card(link);

	while (!err && !*stop) {
		double left_s = link->awake_until_s - clock_now_s();

		/* The waker needs a sink that the session manager has seen. */
		if (link->has_output || left_s <= 0)
			err = streams_keep_awake(&link->streams, left_s > 0);
		wait_ready(files, ARRAY_SIZE(files), patience_ms(link, left_s),
			   stop);
		pw_loop_iterate(link->graph.loop, 0);
		err = err ?: link->graph.err ?: link->streams.err;
		if (!err && files[0].revents)
			err = follow_card(link);
		if (!err)
			follow_graph(link);
	}
	return err;
}

/* In the first release the keys drove Master. */
static int free_master(const struct card *card, struct record *record)
{
	return record_hold(record, card->id, volume_level_of_master(card)) ?:
		       volume_restore_master(card,
					     (struct loudness){ .gain = 1 });
}

int pipewire_link_serve(const struct attachment *attachment,
			struct record *record, struct switcher *switcher,
			const volatile sig_atomic_t *stop)
{
	struct link *link __free(free) = alloc_array(struct link, 1);
	sigset_t all, before;
	int err;

	if (!link)
		return -ENOMEM;
	err = record->shares_volume ? 0 : free_master(attachment->card, record);
	if (err)
		return err;
	/* libpipewire's threads inherit this, so that a signal wakes this one. */
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	link->record = record;
	link->switcher = switcher;
	link->lower_at_s = NAN;
	link->graph.on_metadata = on_metadata;
	link->streams.attachment = attachment;
	err = graph_connect(&link->graph);
	link->streams.core = link->graph.core;
	if (!err)
		err = serve(link, stop);
	streams_close(&link->streams);
	graph_release(&link->graph);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return err;
}
