/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What each output remembers: outputs.json, and the files beside it; see
 * docs/reference/persistence.md. Functions return 0 or a negative errno.
 */
#ifndef PINNA_IO_OUTPUTS_FILE_H
#define PINNA_IO_OUTPUTS_FILE_H

#include "base/json.h"
#include "base/types.h"

#define OUTPUT_NAME_BYTES 256
#define OUTPUTS_MAX 48

enum output_kind {
	OUTPUT_OTHER,
	OUTPUT_HEADPHONES,
	OUTPUT_LOUDSPEAKERS,
	OUTPUT_HDMI,
	OUTPUT_KINDS,
};

extern const char *const output_kind_names[OUTPUT_KINDS];

/**
 * struct sound_output - something that one listens to; all its text is clean
 * @id: outlasts replugging and a change of profile; empty if the output is not known
 * @sink: what the sound system calls the way there; a jack and a speaker may share it
 * @title: for people
 * @model: the name of a USB or Bluetooth device, or empty
 * @kind: what it seems to be
 */
struct sound_output {
	char id[OUTPUT_NAME_BYTES];
	char sink[OUTPUT_NAME_BYTES];
	char title[192];
	char model[96];
	enum output_kind kind;
};

enum virtualise {
	VIRTUALISE_AUTO,
	VIRTUALISE_ON,
	VIRTUALISE_OFF,
	VIRTUALISE_CHOICES,
};

/* Ends with NULL. */
extern const char *const virtualise_names[];

/**
 * struct output_entry - one output's settings
 * @number: from 1; names its files
 * @output: as it was last seen
 * @virtualise: an &enum virtualise
 * @profile: what the user called its own profile, or empty
 */
struct output_entry {
	u32 number;
	struct sound_output output;
	u32 virtualise;
	char profile[PINNA_NAME_BYTES];
};

/**
 * struct outputs - all of one card's; zero it to start
 * @card_id: the card's
 * @locked: whether @lock_fd is open
 * @lock_fd: keeps other writers out
 * @stored: the file as it was read, or NULL if there is none
 * @present: the id of the output that a link or a bridge last played to
 * @count: of entries
 * @entry: those
 */
struct outputs {
	const char *card_id;
	bool locked;
	int lock_fd;
	json_t *stored;
	char present[OUTPUT_NAME_BYTES];
	u32 count;
	struct output_entry entry[OUTPUTS_MAX];
};

int outputs_read(struct outputs *outputs, const char *card_id);

/* The same, and keeps others from changing them until the release. */
int outputs_edit(struct outputs *outputs, const char *card_id);

/* Does nothing if nothing has changed. */
int outputs_write(const struct outputs *outputs);

void outputs_release(struct outputs *outputs);
DEFINE_FREE(outputs, struct outputs, outputs_release(&_T))

struct output_entry *outputs_find(struct outputs *outputs, const char *id);

/* Finds or adds the entry, and brings it up to date. Returns NULL if there is no room. */
struct output_entry *outputs_enter(struct outputs *outputs,
				   const struct sound_output *output);

/* Deletes its files too. Pointers to entries die. */
int outputs_remove(struct outputs *outputs, struct output_entry *entry);

enum output_file {
	OUTPUT_CORRECTION,
	OUTPUT_PROFILE,
};

/* Sets @path, to be freed, to one of an output's files, which need not exist. */
int outputs_path(char **path, const char *card_id, u32 number,
		 enum output_file file);

#endif
