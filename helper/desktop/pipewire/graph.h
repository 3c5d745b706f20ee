/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A picture of PipeWire's graph, which its events keep up to date. */
#ifndef PINNA_DESKTOP_PIPEWIRE_GRAPH_H
#define PINNA_DESKTOP_PIPEWIRE_GRAPH_H

#include <pipewire/pipewire.h>
/* After the other, which it needs. */
#include <pipewire/extensions/metadata.h>
#include <spa/param/audio/raw.h>

#include "base/cleanup.h"
#include "desktop/record.h"

#define GRAPH_MAX_CHANNELS 64
#define GRAPH_MAX_ROUTES 16

/* Marks a node whose links into a sink only carry silence. */
#define GRAPH_KEY_SILENT "pinna.silent"

enum object_kind {
	OBJECT_NODE,
	OBJECT_LINK,
	OBJECT_DEVICE,
	OBJECT_PORT,
};

/**
 * struct volume - of a node or a route
 * @channels: how many it has, or 0 while that is not known
 * @gain: of each, as a ratio of amplitudes
 * @muted: whether it is off
 * @news: set when those change; the reader clears it
 */
struct volume {
	u32 channels;
	float gain[GRAPH_MAX_CHANNELS];
	bool muted;
	bool news;
};

/* The jack or speaker with that @index, through which a device plays one of its outputs. */
struct device_route {
	int output;
	int index;
	char name[64];
	char title[64];
	struct volume volume;
};

/**
 * struct object - a node, link, device or port of the server
 * @entry: in the graph's list
 * @kind: which
 * @id: the server's number for it
 * @properties: as last told
 * @proxy: of a node or device
 * @listener: to that
 * @from: the node at which a link starts
 * @to: and ends
 * @volume: of a node
 * @channels: a bit for each SPA_AUDIO_CHANNEL_* that a program's stream has; 0 if unknown
 * @route: a device's active routes
 * @routes: how many
 * @visited: by a walk through the graph
 */
struct object {
	struct spa_list entry;
	enum object_kind kind;
	u32 id;
	struct pw_properties *properties;
	struct pw_proxy *proxy;
	struct spa_hook listener;
	u32 from, to;
	struct volume volume;
	u64 channels;
	struct device_route route[GRAPH_MAX_ROUTES];
	u32 routes;
	bool visited;
};

/**
 * struct graph - a connection, and what it has been told; it must not move
 * @loop: its events
 * @context: libpipewire's
 * @core: the connection
 * @core_listener: to that
 * @registry: lists the objects
 * @registry_listener: to that
 * @objects: the list
 * @metadata: the one called "default", or NULL
 * @metadata_id: its number
 * @metadata_listener: to that
 * @on_metadata: gets each of its entries; @value is NULL for one that has gone
 * @err: why the connection has ended, or 0
 */
struct graph {
	struct pw_loop *loop;
	struct pw_context *context;
	struct pw_core *core;
	struct spa_hook core_listener;
	struct pw_registry *registry;
	struct spa_hook registry_listener;
	struct spa_list objects;
	struct pw_metadata *metadata;
	u32 metadata_id;
	struct spa_hook metadata_listener;
	void (*on_metadata)(struct graph *graph, u32 subject, const char *key,
			    const char *value);
	int err;
};

/* Connects a graph that has only @on_metadata. Returns 0 or a negative errno. */
int graph_connect(struct graph *graph);
void graph_release(struct graph *graph);

#define graph_for_each(object, graph) \
	spa_list_for_each(object, &(graph)->objects, entry)

/* These return NULL, or "" for text, if there is none. */
struct object *graph_find(const struct graph *graph, enum object_kind kind,
			  u32 id);
struct object *graph_device_of(const struct graph *graph,
			       const struct object *node);
const char *object_text(const struct object *object, const char *key);

/* SPA_ID_INVALID if it has no such property. */
u32 object_number(const struct object *object, const char *key);

/* The number that, unlike an id, no later object gets; or 0 for NULL. */
u64 object_serial(const struct object *object);

/* The route through which hardware's @node plays, or NULL. */
struct device_route *graph_route_of(const struct graph *graph,
				    const struct object *node);

/* The first node that the node @id plays into. */
struct object *graph_next(const struct graph *graph, u32 id);

/* The node at the start of @link, if that is a link which brings sound into the node @id. */
struct object *graph_player_into(const struct graph *graph,
				 const struct object *link, u32 id);

/* The channels of all that play into the node @id; every bit if any are not known. */
u64 graph_channels_into(const struct graph *graph, u32 id);

/* Whether a program with these @channels plays no more than the front pair. */
static inline bool graph_is_stereo(u64 channels)
{
	return channels && !(channels & ~(BIT_ULL(SPA_AUDIO_CHANNEL_MONO) |
					  BIT_ULL(SPA_AUDIO_CHANNEL_FL) |
					  BIT_ULL(SPA_AUDIO_CHANNEL_FR)));
}

/* Whether sound that goes into @node gets to the card @card_index, or to its link. */
bool graph_leads_to_card(const struct graph *graph, struct object *node,
			 int card_index);

#endif
