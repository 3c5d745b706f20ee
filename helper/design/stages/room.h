/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A made-up room around the speakers: what puts their sound outside the head. */
#ifndef PINNA_DESIGN_STAGES_ROOM_H
#define PINNA_DESIGN_STAGES_ROOM_H

#include "design/profile/options.h"
#include "design/source/source.h"
#include "design/source/speakers.h"
#include "signal/matrix.h"
#include "signal/spectrum.h"

/**
 * struct room_scene - what a room is made for
 * @room: which one; neither ROOM_AUTO nor ROOM_NONE
 * @source: the head that hears it
 * @diffuse: that head's response to a diffuse field
 * @layout: where each input of @direct stands
 * @direct: the direct sound, at the source's rate
 */
struct room_scene {
	enum room_id room;
	const struct source *source;
	const struct spectrum *diffuse;
	const struct layout *layout;
	const struct matrix *direct;
};

/**
 * room_make() - the early reflections and the tail, without bass and without LFE
 * @reverb: zeroed; receives them, in time with the direct sound and unequalised
 * @scene: what for
 *
 * Return: 0 or a negative errno.
 */
int room_make(struct matrix *reverb, const struct room_scene *scene);

#endif
