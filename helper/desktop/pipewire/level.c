// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>
#include <spa/param/props.h>
#include <spa/pod/builder.h>

#include "desktop/pipewire/level.h"

/* Hardware has its volume in the device's route; what its node says can be out of date. */
struct volume *level_find(const struct graph *graph, struct object *node)
{
	struct device_route *route = graph_route_of(graph, node);
	struct volume *volume = route ? &route->volume : &node->volume;

	if (!route &&
	    pw_properties_get_int32(node->properties, "device.routes", 0))
		return NULL;
	return volume->channels ? volume : NULL;
}

struct loudness level_of(const struct volume *volume)
{
	struct loudness level = { .muted = volume->muted };

	for (u32 i = 0; i < volume->channels; i++)
		level.gain = fmax(level.gain, volume->gain[i]);
	return level;
}

static struct spa_pod *build_props(struct spa_pod_builder *builder,
				   const struct volume *old,
				   struct loudness level)
{
	double loudest = level_of(old).gain;
	float gain[GRAPH_MAX_CHANNELS];

	for (u32 i = 0; i < old->channels; i++)
		gain[i] = (float)(level.gain *
				  (loudest > 0 ? old->gain[i] / loudest : 1));
	return spa_pod_builder_add_object(
		builder, SPA_TYPE_OBJECT_Props, SPA_PARAM_Props,
		SPA_PROP_channelVolumes,
		SPA_POD_Array(sizeof(float), SPA_TYPE_Float, old->channels,
			      gain),
		SPA_PROP_mute, SPA_POD_Bool(level.muted));
}

void level_set(const struct graph *graph, struct object *node,
	       struct loudness level)
{
	const struct device_route *route = graph_route_of(graph, node);
	u8 room[2048];
	struct spa_pod_builder builder =
		SPA_POD_BUILDER_INIT(room, sizeof(room));
	const struct spa_pod *param = build_props(
		&builder, route ? &route->volume : &node->volume, level);

	if (!route) {
		pw_node_set_param((struct pw_node *)node->proxy,
				  SPA_PARAM_Props, 0, param);
		return;
	}
	param = spa_pod_builder_add_object(
		&builder, SPA_TYPE_OBJECT_ParamRoute, SPA_PARAM_Route,
		SPA_PARAM_ROUTE_index, SPA_POD_Int(route->index),
		SPA_PARAM_ROUTE_device, SPA_POD_Int(route->output),
		SPA_PARAM_ROUTE_props, SPA_POD_Pod(param), SPA_PARAM_ROUTE_save,
		SPA_POD_Bool(true));
	pw_device_set_param(
		(struct pw_device *)graph_device_of(graph, node)->proxy,
		SPA_PARAM_Route, 0, param);
}
