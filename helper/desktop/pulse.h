/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A client of PipeWire or PulseAudio, through libpulse. Every request has a time
 * limit. Functions return 0 or a negative errno.
 */
#ifndef PINNA_DESKTOP_PULSE_H
#define PINNA_DESKTOP_PULSE_H

#include <pulse/pulseaudio.h>

#include "base/cleanup.h"
#include "desktop/properties.h"
#include "desktop/record.h"

/**
 * struct pulse_sink - one of the server's outputs
 * @name: the server's word for it
 * @title: for people; clean
 * @device: the server's word for the device that has it, which outlasts @name
 * @port: its active port, or empty
 * @port_title: that for people
 * @device_title: the device, for people
 * @bus: what that hangs on
 * @form: and what it looks like
 * @device_index: its number for that device
 * @index: and for the output
 * @rank: how likely the server is to choose it; negative with nothing plugged in
 * @card: the number of its ALSA card, or of the card whose link it is; or -1
 * @is_pinna: whether that is a Pinna card
 * @is_suspended: whether the server has closed it
 * @is_link: whether it is a link's own
 * @is_real: whether it is other hardware or a network, so that its sound cannot
 *	come back to the card
 * @volume: of each channel
 * @level: of the loudest
 */
struct pulse_sink {
	char name[OUTPUT_NAME_BYTES];
	char title[192];
	char device[OUTPUT_NAME_BYTES];
	char port[64];
	char port_title[64];
	char device_title[96];
	char bus[16];
	char form[16];
	u32 device_index;
	u32 index;
	int rank;
	int card;
	bool is_pinna;
	bool is_suspended;
	bool is_link;
	bool is_real;
	pa_cvolume volume;
	struct loudness level;
};

/**
 * struct pulse - a connection; it must not move
 * @loop: its events
 * @context: libpulse's handle
 * @title: "PipeWire" or "PulseAudio"
 * @is_pipewire: which of the two
 * @default_name: the default output
 * @sinks: how many outputs there are
 * @sink: those
 * @refused: whether the last request failed
 */
struct pulse {
	pa_mainloop *loop;
	pa_context *context;
	const char *title;
	bool is_pipewire;
	char default_name[OUTPUT_NAME_BYTES];
	size_t sinks;
	struct pulse_sink *sink;
	bool refused;
};

/* Starts no server: fails with -ECONNREFUSED if none runs. */
int pulse_connect(struct pulse *pulse);
void pulse_release(struct pulse *pulse);
DEFINE_FREE(pulse, struct pulse, pulse_release(&_T))

/* Handles events, waiting at most @timeout_ms for the first, or for ever with -1. */
int pulse_poll(struct pulse *pulse, int timeout_ms);

/* Handles events until @is_done says so of @what. */
int pulse_wait(struct pulse *pulse, bool (*is_done)(void *what), void *what);

/* Takes over @request, which may be NULL, and waits for its answer. */
int pulse_finish(struct pulse *pulse, pa_operation *request,
		 const char *action);

/* Both connects and surveys. */
int pulse_open(struct pulse *pulse);

/* Reads the outputs and the default anew; older pointers to sinks die. */
int pulse_survey(struct pulse *pulse);

/* These return NULL if the last survey found none. */
const struct pulse_sink *pulse_sink_named(const struct pulse *pulse,
					  const char *name);
const struct pulse_sink *pulse_sink_of_card(const struct pulse *pulse,
					    int index);

void pulse_describe(struct sound_output *output, const struct pulse_sink *sink);

/* The real output that @record prefers, or else the best one; or NULL. */
const struct pulse_sink *pulse_choose_output(const struct pulse *pulse,
					     const struct record *record);

/**
 * struct pulse_stream - the stream of a card's link
 * @index: the server's number for it
 * @output: where it plays, by the last survey; NULL if nowhere
 * @is_silent: it is muted, or at zero
 * @loops: the link has found that its sound would come back
 */
struct pulse_stream {
	u32 index;
	const struct pulse_sink *output;
	bool is_silent;
	bool loops;
};

int pulse_find_link(struct pulse *pulse, int card_index,
		    struct pulse_stream *stream);

/* Sets @channels to the most that any stream into @sink has, or 0. */
int pulse_count_channels(struct pulse *pulse, const struct pulse_sink *sink,
			 u32 *channels);

/* Switches the profile of the device that the server calls @device. */
int pulse_set_profile(struct pulse *pulse, const char *device,
		      const char *profile);

/* Adds that much to what players are told of @sink's latency; the server remembers it. */
int pulse_set_offset(struct pulse *pulse, const struct pulse_sink *sink,
		     s64 offset_us);

/* Keeps the balance. */
int pulse_set_level(struct pulse *pulse, const struct pulse_sink *sink,
		    struct loudness level);

/* Waits until it has taken effect, by surveys. */
int pulse_set_default(struct pulse *pulse, const char *name);

/* Reports libpulse's last error. */
int pulse_failure(const struct pulse *pulse, const char *action);

#endif
