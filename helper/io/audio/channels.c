// SPDX-License-Identifier: GPL-2.0-or-later
/* Which speaker each channel of an audio file is. */
#include <strings.h>

#include "base/bytes.h"
#include "base/error.h"
#include "dsp/layout.h"
#include "io/audio/audio.h"

#define MAX_SPEAKER_CHANNELS 8

#define FLAC_COMMENTS 4
#define FLAC_MAX_BLOCKS 64
#define FLAC_MAX_COMMENTS 4096
#define MASK_TAG "WAVEFORMATEXTENSIBLE_CHANNEL_MASK="

/* Opus's own orders are those of Vorbis. The others are Ambisonics, or say nothing. */
#define OPUS_LAST_ORDERED_FAMILY 1

#define S(name) PINNA_SLOT_##name

/* By channel count: FLAC's orders, which a WAV without a mask shares. */
static const u8 wav_order[MAX_SPEAKER_CHANNELS][MAX_SPEAKER_CHANNELS] = {
	{ S(FC) },
	{ S(FL), S(FR) },
	{ S(FL), S(FR), S(FC) },
	{ S(FL), S(FR), S(BL), S(BR) },
	{ S(FL), S(FR), S(FC), S(BL), S(BR) },
	{ S(FL), S(FR), S(FC), S(LFE), S(BL), S(BR) },
	{ S(FL), S(FR), S(FC), S(LFE), S(BC), S(SL), S(SR) },
	{ S(FL), S(FR), S(FC), S(LFE), S(BL), S(BR), S(SL), S(SR) },
};

/* Vorbis and Opus. */
static const u8 ogg_order[MAX_SPEAKER_CHANNELS][MAX_SPEAKER_CHANNELS] = {
	{ S(FC) },
	{ S(FL), S(FR) },
	{ S(FL), S(FC), S(FR) },
	{ S(FL), S(FR), S(BL), S(BR) },
	{ S(FL), S(FC), S(FR), S(BL), S(BR) },
	{ S(FL), S(FC), S(FR), S(BL), S(BR), S(LFE) },
	{ S(FL), S(FC), S(FR), S(SL), S(SR), S(BC), S(LFE) },
	{ S(FL), S(FC), S(FR), S(SL), S(SR), S(BL), S(BR), S(LFE) },
};

/* Other heights and the inner fronts go to the nearest speaker that the card has. */
static const struct {
	int label;
	u8 slot;
} labels[] = {
	{ SF_CHANNEL_MAP_MONO, S(FC) },
	{ SF_CHANNEL_MAP_LEFT, S(FL) },
	{ SF_CHANNEL_MAP_RIGHT, S(FR) },
	{ SF_CHANNEL_MAP_CENTER, S(FC) },
	{ SF_CHANNEL_MAP_FRONT_LEFT, S(FL) },
	{ SF_CHANNEL_MAP_FRONT_RIGHT, S(FR) },
	{ SF_CHANNEL_MAP_FRONT_CENTER, S(FC) },
	{ SF_CHANNEL_MAP_LFE, S(LFE) },
	{ SF_CHANNEL_MAP_REAR_LEFT, S(BL) },
	{ SF_CHANNEL_MAP_REAR_RIGHT, S(BR) },
	{ SF_CHANNEL_MAP_REAR_CENTER, S(BC) },
	{ SF_CHANNEL_MAP_SIDE_LEFT, S(SL) },
	{ SF_CHANNEL_MAP_SIDE_RIGHT, S(SR) },
	{ SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER, S(FL) },
	{ SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER, S(FR) },
	{ SF_CHANNEL_MAP_TOP_CENTER, S(FC) },
	{ SF_CHANNEL_MAP_TOP_FRONT_LEFT, S(TFL) },
	{ SF_CHANNEL_MAP_TOP_FRONT_RIGHT, S(TFR) },
	{ SF_CHANNEL_MAP_TOP_FRONT_CENTER, S(FC) },
	{ SF_CHANNEL_MAP_TOP_REAR_LEFT, S(TBL) },
	{ SF_CHANNEL_MAP_TOP_REAR_RIGHT, S(TBR) },
	{ SF_CHANNEL_MAP_TOP_REAR_CENTER, S(BC) },
};

/* By the bits of a WAV's channel mask. */
static const u8 mask_order[] = {
	S(FL), S(FR), S(FC), S(LFE), S(BL), S(BR),  S(FL),  S(FR), S(BC),
	S(SL), S(SR), S(FC), S(TFL), S(FC), S(TFR), S(TBL), S(BC), S(TBR),
};

static u8 slot_of_label(int label)
{
	for (size_t i = 0; i < ARRAY_SIZE(labels); i++)
		if (labels[i].label == label)
			return labels[i].slot;
	return PINNA_SLOT_NONE;
}

/* True if the file's own map names a speaker for every channel. */
static bool read_map(const struct audio_reader *reader, u8 *slot)
{
	u32 channels = reader->info.channels;
	int map[PINNA_MAX_INPUTS];

	if (channels > PINNA_MAX_INPUTS ||
	    !sf_command(reader->file, SFC_GET_CHANNEL_MAP_INFO, map,
			(int)(channels * sizeof(*map))))
		return false;
	for (u32 i = 0; i < channels; i++)
		slot[i] = slot_of_label(map[i]);
	return !memchr(slot, PINNA_SLOT_NONE, channels);
}

/* What libsndfile does not tell is read from the file. A pipe cannot be, and gives zeros. */
static void peek(const struct audio_reader *reader, void *data, size_t size,
		 off_t offset)
{
	memset(data, 0, size);
	if (pread(reader->fd, data, size, offset) < 0)
		memset(data, 0, size);
}

static u32 peek_le32(const struct audio_reader *reader, off_t offset)
{
	u8 byte[4];

	peek(reader, byte, sizeof(byte), offset);
	return get_le32(byte);
}

/* Returns 0 if the comments at @offset have no mask. */
static u32 mask_in_comments(const struct audio_reader *reader, off_t offset)
{
	u32 count;

	offset += 4 + (off_t)peek_le32(reader, offset);
	count = min_t(u32, peek_le32(reader, offset), FLAC_MAX_COMMENTS);
	for (offset += 4; count; count--) {
		char text[sizeof(MASK_TAG "0x00000000")] = "";
		u32 size = peek_le32(reader, offset);

		peek(reader, text, min_t(size_t, size, sizeof(text) - 1),
		     offset + 4);
		if (!strncasecmp(text, MASK_TAG, strlen(MASK_TAG)))
			return (u32)strtoul(text + strlen(MASK_TAG), NULL, 16);
		offset += 4 + (off_t)size;
	}
	return 0;
}

static u32 flac_mask(const struct audio_reader *reader)
{
	u8 head[10];
	off_t offset = 0;

	peek(reader, head, sizeof(head), 0);
	/* Some taggers put ID3 in front, with a size of seven bits a byte. */
	if (!memcmp(head, "ID3", 3))
		offset = 10 + (head[6] << 21 | head[7] << 14 | head[8] << 7 |
			       head[9]);
	offset += 4;
	for (int block = 0; block < FLAC_MAX_BLOCKS; block++) {
		peek(reader, head, 4, offset);
		if ((head[0] & 0x7f) == FLAC_COMMENTS)
			return mask_in_comments(reader, offset + 4);
		if (head[0] & 0x80)
			break;
		offset += 4 + (head[1] << 16 | head[2] << 8 | head[3]);
	}
	return 0;
}

static bool read_flac_map(const struct audio_reader *reader, u8 *slot)
{
	u32 mask = audio_reader_container(reader) == SF_FORMAT_FLAC ?
			   flac_mask(reader) :
			   0;
	int count = 0;

	for (size_t bit = 0;
	     bit < ARRAY_SIZE(mask_order) && count < reader->info.channels;
	     bit++)
		if (mask & 1U << bit)
			slot[count++] = mask_order[bit];
	return count == reader->info.channels;
}

/* Opus's first page holds its header alone, after a page header with one length. */
static bool has_vorbis_order(const struct audio_reader *reader)
{
	u8 header[19];

	if (audio_reader_container(reader) != SF_FORMAT_OGG)
		return false;
	peek(reader, header, sizeof(header), 28);
	return memcmp(header, "OpusHead", 8) != 0 ||
	       header[18] <= OPUS_LAST_ORDERED_FAMILY;
}

/* Ten and twelve channels are taken for 5.1.4 and 7.1.4. */
static int guess_by_count(const struct audio_reader *reader, u8 *slot)
{
	static const u8 heights[] = { S(TFL), S(TFR), S(TBL), S(TBR) };
	size_t channels = reader->info.channels, below = channels;
	bool vorbis = has_vorbis_order(reader);

	if (!vorbis && (channels == 10 || channels == 12))
		below -= ARRAY_SIZE(heights);
	if (below > MAX_SPEAKER_CHANNELS)
		return failure(
			EINVAL,
			"%s: has %zu channels and does not say which speakers they are; mix it down to 7.1 or 7.1.4, or for a feed give --layout ambix2 or ambix3, or an array's profile",
			reader->path, channels);
	memcpy(slot, (vorbis ? ogg_order : wav_order)[below - 1], below);
	memcpy(slot + below, heights, channels - below);
	return 0;
}

static bool read_stated(const struct audio_reader *reader, u8 *slot)
{
	return read_map(reader, slot) || read_flac_map(reader, slot);
}

int audio_reader_slots(const struct audio_reader *reader, u8 *slot)
{
	int err = read_stated(reader, slot) ? 0 : guess_by_count(reader, slot);

	if (!err)
		pinna_layout_settle(slot, reader->info.channels);
	return err;
}

bool audio_reader_order_is_unsure(const struct audio_reader *reader)
{
	int container = audio_reader_container(reader),
	    channels = reader->info.channels;
	u8 slot[PINNA_MAX_INPUTS];

	if (channels <= PINNA_EARS || read_stated(reader, slot))
		return false;
	if (container == SF_FORMAT_OGG)
		return !has_vorbis_order(reader) || !reader->info.seekable;
	if (container == SF_FORMAT_FLAC)
		return flac_mask(reader) || !reader->info.seekable;
	/* Only these counts have one usual meaning. */
	return channels != 6 && channels != 8;
}
