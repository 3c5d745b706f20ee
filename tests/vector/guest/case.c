// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Plays one case through the card. Its folder holds three files:
 *
 *	filter		a struct pinna_load, and then its data
 *	sound		5.1 in S32_LE, in ALSA's order
 *	rendered	what pinna render made of the two, in S32_LE
 */
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <sound/asound.h>

#include "../../stress/raw_pcm.h"
#include "guest.h"

#define SPEAKERS 6

/* Short periods wake the card's thread often, and each buffer holds a whole case. */
#define PERIOD_FRAMES 64
#define PERIODS 1024
#define BUFFER_FRAMES (PERIOD_FRAMES * PERIODS)

#define POLL_US 50000

static int32_t sound[BUFFER_FRAMES][SPEAKERS];
static int32_t rendered[BUFFER_FRAMES][PINNA_EARS];
static int32_t captured[BUFFER_FRAMES][PINNA_EARS];

static struct {
	struct pinna_load load;
	int32_t data[PINNA_EARS * SPEAKERS * BUFFER_FRAMES];
} filter;

/* Returns the file's length. The rest of @buffer is cleared. */
static size_t read_file(int folder, const char *name, void *buffer, size_t size)
{
	int fd = MUST(openat(folder, name, O_RDONLY));
	size_t length = MUST(read(fd, buffer, size));

	MUST(length < size ? 0 : -1);
	memset((char *)buffer + length, 0, size - length);
	close(fd);
	return length;
}

struct pinna_status card_status(int hwdep)
{
	struct pinna_status status = { .size = sizeof(status) };

	MUST(ioctl(hwdep, PINNA_IOCTL_STATUS, &status));
	return status;
}

/* The module transforms the taps in the caller's own time. True if that left no trace. */
static bool load_filter(int hwdep)
{
	struct registers pattern;

	filter.load.data = (uintptr_t)filter.data;
	registers_fill(&pattern, 0);
	MUST(ioctl(hwdep, PINNA_IOCTL_LOAD, &filter.load));
	return registers_hold(&pattern);
}

static int open_pcm(const char *path, unsigned int channels)
{
	const struct raw_pcm_shape shape = { channels, PERIOD_FRAMES, PERIODS };

	return MUST(raw_pcm_open(path, &shape));
}

/* The write starts both streams, so they have the same first frame. */
static void play_and_capture(int hwdep, size_t frames)
{
	int playback = open_pcm("/dev/snd/pcmC0D0p", SPEAKERS);
	int capture = open_pcm("/dev/snd/pcmC0D0c", PINNA_EARS);
	uint64_t end = card_status(hwdep).frames + frames;
	ssize_t bytes = frames * sizeof(*captured);

	MUST(ioctl(playback, SNDRV_PCM_IOCTL_LINK, capture));
	MUST(write(playback, sound, sizeof(sound)) == sizeof(sound) ? 0 : -1);
	while (card_status(hwdep).frames < end)
		usleep(POLL_US);
	MUST(read(capture, captured, bytes) == bytes ? 0 : -1);
	close(playback);
	close(capture);
}

static size_t count_equal_frames(size_t latency_frames, size_t frames)
{
	size_t equal = 0;

	for (size_t i = 0; i < frames; i++)
		equal += !memcmp(captured[latency_frames + i], rendered[i],
				 sizeof(*rendered));
	return equal;
}

static void print_holders(const struct holders *holders)
{
	for (int i = 0; i < HOLDERS; i++)
		printf("%s{\"preempted\": %u, \"intact\": %d}", i ? ", " : "",
		       holders->preempted[i], !holders->spoilt[i]);
}

void case_play(const char *folder, const char *parameters)
{
	int files = MUST(open(folder, O_RDONLY));
	int hwdep = MUST(open("/dev/snd/hwC0D0", O_RDWR));
	size_t frames =
		read_file(files, "rendered", rendered, sizeof(rendered)) /
		sizeof(*rendered);
	volatile struct holders *running;
	struct pinna_status status;
	struct holders holders;
	bool loader_intact;

	read_file(files, "sound", sound, sizeof(sound));
	read_file(files, "filter", &filter, sizeof(filter));
	loader_intact = load_filter(hwdep);
	status = card_status(hwdep);

	running = holders_start(hwdep);
	play_and_capture(hwdep, status.latency_frames + frames);
	holders = holders_stop(running);

	printf("{\"parameters\": \"%s\", \"case\": \"%s\", \"isa\": \"%s\", ",
	       parameters, basename(folder), status.isa);
	printf("\"taps\": %u, \"block_frames\": %u, \"swinging\": %d, ",
	       status.taps, status.block_frames,
	       !!(status.flags & PINNA_STATUS_SWINGING));
	printf("\"equal_frames\": %zu, \"loader_intact\": %d, \"holders\": [",
	       count_equal_frames(status.latency_frames, frames),
	       loader_intact);
	print_holders(&holders);
	puts("]}");
	close(hwdep);
	close(files);
}
