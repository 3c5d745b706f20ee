// SPDX-License-Identifier: GPL-2.0-or-later
#include <spa/param/format.h>
#include <spa/param/props.h>
#include <spa/pod/iter.h>
#include <spa/pod/parser.h>

#include "base/alloc.h"
#include "base/text.h"
#include "desktop/pipewire/graph.h"
#include "desktop/properties.h"

const char *object_text(const struct object *object, const char *key)
{
	const char *text = object ? pw_properties_get(object->properties, key) :
				    NULL;

	return text ? text : "";
}

u32 object_number(const struct object *object, const char *key)
{
	return pw_properties_get_uint32(object->properties, key,
					SPA_ID_INVALID);
}

u64 object_serial(const struct object *object)
{
	return object ? pw_properties_get_uint64(object->properties,
						 PW_KEY_OBJECT_SERIAL, 0) :
			0;
}

struct object *graph_find(const struct graph *graph, enum object_kind kind,
			  u32 id)
{
	struct object *object;

	graph_for_each(object, graph)
		if (object->kind == kind && object->id == id)
			return object;
	return NULL;
}

struct object *graph_device_of(const struct graph *graph,
			       const struct object *node)
{
	return graph_find(graph, OBJECT_DEVICE,
			  object_number(node, PW_KEY_DEVICE_ID));
}

struct device_route *graph_route_of(const struct graph *graph,
				    const struct object *node)
{
	int output = pw_properties_get_int32(node->properties,
					     "card.profile.device", -1);
	struct object *device = graph_device_of(graph, node);

	for (u32 i = 0; device && i < device->routes; i++)
		if (device->route[i].output == output)
			return &device->route[i];
	return NULL;
}

struct object *graph_next(const struct graph *graph, u32 id)
{
	struct object *link;

	graph_for_each(link, graph)
		if (link->kind == OBJECT_LINK && link->from == id)
			return graph_find(graph, OBJECT_NODE, link->to);
	return NULL;
}

struct object *graph_player_into(const struct graph *graph,
				 const struct object *link, u32 id)
{
	struct object *node =
		link->kind == OBJECT_LINK && link->to == id ?
			graph_find(graph, OBJECT_NODE, link->from) :
			NULL;

	return *object_text(node, GRAPH_KEY_SILENT) ? NULL : node;
}

u64 graph_channels_into(const struct graph *graph, u32 id)
{
	const struct object *link;
	u64 channels = 0;

	graph_for_each(link, graph) {
		const struct object *node = graph_player_into(graph, link, id);

		if (node)
			channels |= node->channels ? node->channels : ~0ULL;
	}
	return channels ? channels : ~0ULL;
}

/* A sink's monitor is part of its node, and the halves of a loopback share a group. */
static bool visit_neighbours(const struct graph *graph,
			     const struct object *node)
{
	const char *group = object_text(node, PW_KEY_NODE_LINK_GROUP);
	struct object *object;
	bool grown = false;

	graph_for_each(object, graph) {
		struct object *next = NULL;

		if (object->kind == OBJECT_LINK && object->from == node->id)
			next = graph_find(graph, OBJECT_NODE, object->to);
		else if (*group &&
			 !strcmp(group,
				 object_text(object, PW_KEY_NODE_LINK_GROUP)))
			next = object;
		if (next && !next->visited)
			grown = next->visited = true;
	}
	return grown;
}

bool graph_leads_to_card(const struct graph *graph, struct object *node,
			 int card_index)
{
	struct object *object;

	graph_for_each(object, graph)
		object->visited = object == node;
	for (bool grown = true; grown;) {
		grown = false;
		graph_for_each(object, graph) {
			if (!object->visited)
				continue;
			if (object_number(object, PROPERTY_CARD) ==
				    (u32)card_index ||
			    object_number(object, "alsa.card") ==
				    (u32)card_index)
				return true;
			grown |= visit_neighbours(graph, object);
		}
	}
	return false;
}

static void on_node_info(void *data, const struct pw_node_info *info)
{
	struct object *node = data;

	if (info->change_mask & PW_NODE_CHANGE_MASK_PROPS)
		pw_properties_update(node->properties, info->props);
}

static void read_volume(struct volume *volume, const struct spa_pod *props)
{
	u32 size = 0, type = 0, count = 0;
	void *gains = NULL;
	struct volume old = *volume;

	if (!props ||
	    spa_pod_parse_object(
		    props, SPA_TYPE_OBJECT_Props, NULL, SPA_PROP_channelVolumes,
		    SPA_POD_OPT_Array(&size, &type, &count, &gains),
		    SPA_PROP_mute, SPA_POD_OPT_Bool(&volume->muted)) < 0 ||
	    !gains || type != SPA_TYPE_Float || size != sizeof(float))
		return;
	volume->channels = min_t(u32, count, GRAPH_MAX_CHANNELS);
	memcpy(volume->gain, gains, sizeof(float) * volume->channels);
	volume->news |= volume->muted != old.muted;
	for (u32 i = 0; i < volume->channels; i++)
		volume->news |= volume->gain[i] != old.gain[i];
}

static u64 channels_of(const struct spa_pod *format)
{
	u32 size = 0, type = 0, count = 0;
	u32 *position = NULL;
	u64 channels = 0;

	if (spa_pod_parse_object(format, SPA_TYPE_OBJECT_Format, NULL,
				 SPA_FORMAT_AUDIO_position,
				 SPA_POD_Array(&size, &type, &count,
					       &position)) < 0 ||
	    type != SPA_TYPE_Id || size != sizeof(*position))
		return ~0ULL;
	for (u32 i = 0; i < count; i++)
		channels |= position[i] && position[i] < 64 ?
				    BIT_ULL(position[i]) :
				    ~0ULL;
	return channels;
}

static void on_node_param(void *data, int seq, u32 id, u32 index, u32 next,
			  const struct spa_pod *param)
{
	struct object *node = data;

	(void)seq, (void)next;
	if (id == SPA_PARAM_Props)
		read_volume(&node->volume, param);
	else if (param)
		node->channels = (index ? node->channels : 0) |
				 channels_of(param);
}

static void on_device_param(void *data, int seq, u32 id, u32 index, u32 next,
			    const struct spa_pod *param)
{
	const struct spa_pod *props = NULL;
	struct object *device = data;
	const char *name = "", *title = "";
	int output, route;
	u32 i = 0;

	(void)seq, (void)id, (void)index, (void)next;
	if (!param ||
	    spa_pod_parse_object(
		    param, SPA_TYPE_OBJECT_ParamRoute, NULL,
		    SPA_PARAM_ROUTE_index, SPA_POD_Int(&route),
		    SPA_PARAM_ROUTE_device, SPA_POD_Int(&output),
		    SPA_PARAM_ROUTE_name, SPA_POD_OPT_String(&name),
		    SPA_PARAM_ROUTE_description, SPA_POD_OPT_String(&title),
		    SPA_PARAM_ROUTE_props, SPA_POD_OPT_Pod(&props)) < 0)
		return;
	while (i < device->routes && device->route[i].output != output)
		i++;
	/* Those of earlier profiles give way. */
	if (i == GRAPH_MAX_ROUTES)
		i = device->routes = 0;
	device->route[i].output = output;
	device->route[i].index = route;
	text_copy_clean(device->route[i].name, sizeof(device->route[i].name),
			name ? name : "");
	text_copy_clean(device->route[i].title, sizeof(device->route[i].title),
			title ? title : "");
	read_volume(&device->route[i].volume, props);
	device->routes = max_t(u32, device->routes, i + 1);
}

/* Some versions tell of a new route only by changing the device's information. */
static void on_device_info(void *data, const struct pw_device_info *info)
{
	const struct object *device = data;

	if (info->change_mask & PW_DEVICE_CHANGE_MASK_PROPS)
		pw_properties_update(device->properties, info->props);
	if (info->change_mask & PW_DEVICE_CHANGE_MASK_PARAMS)
		pw_device_enum_params((struct pw_device *)device->proxy, 0,
				      SPA_PARAM_Route, 0, UINT32_MAX, NULL);
}

static const struct pw_node_events node_events = {
	.version = PW_VERSION_NODE_EVENTS,
	.info = on_node_info,
	.param = on_node_param,
};

static const struct pw_device_events device_events = {
	.version = PW_VERSION_DEVICE_EVENTS,
	.info = on_device_info,
	.param = on_device_param,
};

static int on_property(void *data, u32 subject, const char *key,
		       const char *type, const char *value)
{
	struct graph *graph = data;

	(void)type;
	if (key)
		graph->on_metadata(graph, subject, key, value);
	return 0;
}

static void bind_metadata(struct graph *graph, u32 id,
			  const struct spa_dict *properties)
{
	static const struct pw_metadata_events events = {
		.version = PW_VERSION_METADATA_EVENTS,
		.property = on_property,
	};

	if (graph->metadata ||
	    !spa_streq(spa_dict_lookup(properties, PW_KEY_METADATA_NAME),
		       "default"))
		return;
	graph->metadata_id = id;
	graph->metadata = pw_registry_bind(graph->registry, id,
					   PW_TYPE_INTERFACE_Metadata,
					   PW_VERSION_METADATA, 0);
	if (graph->metadata)
		pw_metadata_add_listener(graph->metadata,
					 &graph->metadata_listener, &events,
					 graph);
}

static void bind_object(const struct graph *graph, struct object *object,
			const char *type)
{
	bool is_node = object->kind == OBJECT_NODE;
	const char *class = object_text(object, PW_KEY_MEDIA_CLASS);
	bool is_program = !strcmp(class, "Stream/Output/Audio");
	u32 param = is_program ? SPA_PARAM_EnumFormat : SPA_PARAM_Props;
	u32 version = PW_VERSION_DEVICE;

	if (is_node)
		version = PW_VERSION_NODE;
	object->proxy =
		pw_registry_bind(graph->registry, object->id, type, version, 0);
	if (!object->proxy)
		return;
	pw_proxy_add_object_listener(
		object->proxy, &object->listener,
		is_node ? (const void *)&node_events : &device_events, object);
	if (is_program || !strcmp(class, "Audio/Sink"))
		pw_node_subscribe_params((struct pw_node *)object->proxy,
					 &param, 1);
}

static void on_global(void *data, u32 id, u32 permissions, const char *type,
		      u32 version, const struct spa_dict *properties)
{
	static const char *const types[] = {
		[OBJECT_NODE] = PW_TYPE_INTERFACE_Node,
		[OBJECT_LINK] = PW_TYPE_INTERFACE_Link,
		[OBJECT_DEVICE] = PW_TYPE_INTERFACE_Device,
		[OBJECT_PORT] = PW_TYPE_INTERFACE_Port,
	};
	struct graph *graph = data;
	struct object *object;
	size_t kind = 0;

	(void)permissions, (void)version;
	if (properties && !strcmp(type, PW_TYPE_INTERFACE_Metadata))
		bind_metadata(graph, id, properties);
	while (kind < ARRAY_SIZE(types) && strcmp(type, types[kind]) != 0)
		kind++;
	if (!properties || kind == ARRAY_SIZE(types))
		return;
	object = alloc_array(struct object, 1);
	if (object)
		object->properties = pw_properties_new_dict(properties);
	/* A graph with a piece missing could hide a loop. */
	if (!object || !object->properties) {
		free(object);
		graph->err = failure_memory();
		return;
	}
	object->kind = kind;
	object->id = id;
	object->from = object_number(object, PW_KEY_LINK_OUTPUT_NODE);
	object->to = object_number(object, PW_KEY_LINK_INPUT_NODE);
	spa_list_append(&graph->objects, &object->entry);
	if (kind == OBJECT_NODE || kind == OBJECT_DEVICE)
		bind_object(graph, object, type);
}

static void object_free(struct object *object)
{
	spa_list_remove(&object->entry);
	if (object->proxy) {
		spa_hook_remove(&object->listener);
		pw_proxy_destroy(object->proxy);
	}
	pw_properties_free(object->properties);
	free(object);
}

static void on_global_remove(void *data, u32 id)
{
	struct graph *graph = data;
	struct object *object;

	if (graph->metadata && id == graph->metadata_id) {
		spa_hook_remove(&graph->metadata_listener);
		pw_proxy_destroy(
			(struct pw_proxy *)no_free_ptr(graph->metadata));
	}
	graph_for_each(object, graph)
		if (object->id == id) {
			object_free(object);
			return;
		}
}

static int failure_connection(int err)
{
	return failure(
		EIO,
		"PipeWire: cannot keep the connection: %s; check that it runs, or restart it",
		strerror(-err));
}

/* Other errors are about objects that went while we were asking of them. */
static void on_error(void *data, u32 id, int seq, int err, const char *message)
{
	struct graph *graph = data;

	(void)seq, (void)message;
	if (id == PW_ID_CORE && err == -EPIPE)
		graph->err = failure_connection(err);
}

/* Older versions ask for real-time priority only with a configuration of its own. */
static struct pw_properties *context_properties(void)
{
	return pw_properties_new(
		PW_CHECK_VERSION(1, 3, 81) ? NULL : PW_KEY_CONFIG_NAME,
		"client-rt.conf", NULL);
}

int graph_connect(struct graph *graph)
{
	static const struct pw_core_events core_events = {
		.version = PW_VERSION_CORE_EVENTS,
		.error = on_error,
	};
	static const struct pw_registry_events registry_events = {
		.version = PW_VERSION_REGISTRY_EVENTS,
		.global = on_global,
		.global_remove = on_global_remove,
	};

	spa_list_init(&graph->objects);
	pw_init(NULL, NULL);
	graph->loop = pw_loop_new(NULL);
	if (graph->loop) {
		pw_loop_enter(graph->loop);
		graph->context =
			pw_context_new(graph->loop, context_properties(), 0);
	}
	if (graph->context)
		graph->core = pw_context_connect(
			graph->context,
			pw_properties_new(PW_KEY_APP_NAME, "Pinna", NULL), 0);
	if (graph->core)
		graph->registry = pw_core_get_registry(graph->core,
						       PW_VERSION_REGISTRY, 0);
	if (!graph->core || !graph->registry)
		return failure_connection(error_from_errno());
	pw_core_add_listener(graph->core, &graph->core_listener, &core_events,
			     graph);
	pw_registry_add_listener(graph->registry, &graph->registry_listener,
				 &registry_events, graph);
	return 0;
}

void graph_release(struct graph *graph)
{
	struct object *object, *next;

	if (graph->registry) {
		on_global_remove(graph, graph->metadata_id);
		spa_list_for_each_safe(object, next, &graph->objects, entry)
			object_free(object);
		spa_hook_remove(&graph->registry_listener);
		pw_proxy_destroy((struct pw_proxy *)graph->registry);
		spa_hook_remove(&graph->core_listener);
	}
	if (graph->context)
		pw_context_destroy(graph->context);
	if (graph->loop) {
		pw_loop_leave(graph->loop);
		pw_loop_destroy(graph->loop);
	}
}
