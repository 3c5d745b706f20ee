/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Rows of options, and words of help, that several commands share. */
#ifndef PINNA_CLI_OPTIONS_H
#define PINNA_CLI_OPTIONS_H

/* clang-format off */
/* These are for the member of that name in the structure @args. */
#define CARD_OPTION(args)                       \
	TEXT_OPTION(args, "card", card, "CARD", \
		    "the card's ALSA id or number; else the first Pinna")
#define JSON_OPTION(args) \
	FLAG_OPTION(args, "json", json, "print JSON, for programs")
#define NO_SAVE_OPTION(args)                  \
	FLAG_OPTION(args, "no-save", no_save, \
		    "do not remember it for the next boot")
#define OUTPUT_OPTION(args)                                              \
	TEXT_OPTION(args, "output", output, "FILE", "the file to write", \
		    .letter = 'o', .required = true)

#define SOURCE_HELP                                                                     \
	"SOURCE is a name from pinna list, a profile, a SOFA file, a filter WAV or a\n" \
	"folder of them; left out, it is the default head. Options override a profile's."

/* The row for the const char * at @member in the structure @args. */
#define NAME_OPTION(args, member)                                        \
	TEXT_OPTION(args, "name", member, "NAME",                        \
		    "store the profile under this name; see pinna list", \
		    .check = library_check_name)

/* Rows for the &struct destination called "to" in the structure @args. */
#define DESTINATION_OPTIONS(args)                                              \
	TEXT_OPTION(args, "output", to.output, "FILE", "the profile to write", \
		    .letter = 'o'),                                            \
	NAME_OPTION(args, to.name)

#define DESTINATION_USAGE "-o PROFILE.pinna|--name NAME"

/* Rows for the &struct client_args called "client" in the structure @args. */
#define CLIENT_OPTIONS(args)                                                   \
	TEXT_OPTION(args, "server", client.server, "URL",                      \
		    "else $PINNA_SERVER, or http://" SEAT_DEFAULT_ADDRESS),    \
	TEXT_OPTION(args, "token-file", client.token_file, "FILE",             \
		    "holds the token; else $PINNA_TOKEN is it"),               \
	TEXT_OPTION(args, "ca", client.ca, "FILE",                             \
		    "the certificate to trust; else $PINNA_CA")

/* Rows for the &struct measure_live_args called "live" in the structure @args. */
#define MEASURE_LIVE_OPTIONS(args)                                             \
	TEXT_OPTION(args, "takes", live.takes, "DIR",                          \
		    "keep the recordings here, and resume from them"),         \
	FLAG_OPTION(args, "again", live.again,                                 \
		    "record anew the takes that are there"),                   \
	CHOICE_OPTION(args, "speaker-set", live.speakers, "SET",               \
		      "the real loudspeakers", .choices = speaker_set_names,   \
		      .fallback = "2"),                                        \
	TEXT_OPTION(args, "speaker-device", live.speaker_device, "DEVICE",     \
		    "their ALSA device"),                                      \
	TEXT_OPTION(args, "headphone-device", live.headphone_device, "DEVICE", \
		    "the headphones' device"),                                 \
	TEXT_OPTION(args, "mic-device", live.mic_device, "DEVICE",             \
		    "the microphones' device"),                                \
	INTEGER_OPTION(args, "left-input", live.mic_channel[0], "N",           \
		       "the left microphone", .min = 1,                        \
		       .max = MEASURE_MAX_INPUT, .fallback = "1"),             \
	INTEGER_OPTION(args, "right-input", live.mic_channel[1], "N",          \
		       "the right microphone", .min = 1,                       \
		       .max = MEASURE_MAX_INPUT, .fallback = "2"),             \
	CHOICE_OPTION(args, "signal", live.signal.kind, "KIND",                \
		      "what to play", .choices = excitation_names,             \
		      .fallback = "sweep"),                                    \
	NUMBER_OPTION(args, "seconds", live.signal.seconds, "SECONDS",         \
		      "its length", .min = EXCITATION_MIN_SECONDS,             \
		      .max = EXCITATION_MAX_SECONDS, .fallback = "4"),         \
	INTEGER_OPTION(args, "repeats", live.signal.repeats, "N",              \
		       "how many to average", .min = 1,                        \
		       .max = EXCITATION_MAX_REPEATS, .fallback = "2"),        \
	NUMBER_OPTION(args, "gap", live.signal.gap_seconds, "SECONDS",         \
		      "the silence after each",                                \
		      .min = EXCITATION_MIN_GAP_SECONDS,                       \
		      .max = EXCITATION_MAX_GAP_SECONDS, .fallback = "1.5"),   \
	INTEGER_OPTION(args, "rate", live.signal.rate, "HZ",                   \
		       "of all the devices", .min = EXCITATION_MIN_RATE,       \
		       .max = EXCITATION_MAX_RATE, .fallback = "48000"),       \
	INTEGER_OPTION(args, "seatings", live.seatings, "N",                   \
		       "of the headphones", .max = MEASURE_MAX_SEATINGS,       \
		       .fallback = "3"),                                       \
	NUMBER_OPTION(args, "max-level", live.max_level_db, "DB",              \
		      "never play above this", .min = -60, .max = -3,          \
		      .fallback = "-12"),                                      \
	INTEGER_OPTION(args, "pause", live.pause_s, "SECONDS",                 \
		       "time to get into place", .max = 120, .fallback = "5"), \
	INTEGER_OPTION(args, "buffer", live.buffer_ms, "MS", "of each device", \
		       .min = 50, .max = 5000, .fallback = "500"),             \
	TEXT_OPTION(args, "audition", live.audition, "FILE",                   \
		    "judge the result by this sound"),                         \
	FLAG_OPTION(args, "yes", live.yes, "ask nothing, and keep the result", \
		    .letter = 'y')

/* Rows for the &struct session_options called "session" in @args. */
#define MEASURE_CALIBRATION_OPTIONS(args)                                      \
	TEXT_OPTION(args, "mic-calibration", session.microphones, "FILE",      \
		    "the microphones' response, to take out"),                 \
	TEXT_OPTION(args, "mic-right", session.right_microphone, "FILE",       \
		    "the right microphone's, if they differ"),                 \
	TEXT_OPTION(args, "loudspeaker", session.loudspeaker, "FILE",          \
		    "the loudspeaker's own response, to take out")
/* clang-format on */

#endif
