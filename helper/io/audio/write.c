// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/error.h"
#include "base/text.h"
#include "dsp/engine.h"
#include "io/audio/audio.h"

/* A RIFF file counts its bytes in 32 bits; this leaves room for the header. */
#define MAX_WAV_DATA_BYTES (UINT32_MAX - 65536)

static int choose_container(const char *path, const struct audio_format *format)
{
	static const char *const lossy[] = { ".mp3", ".ogg", ".opus", ".m4a",
					     ".aac" };
	u64 frame_bytes =
		(u64)format->channels * (format->bits ? format->bits : 32) / 8;

	for (size_t i = 0; i < ARRAY_SIZE(lossy); i++)
		if (text_ends_with(path, lossy[i]))
			return failure(
				EUSAGE,
				"%s: only WAV and FLAC are written; end the name in .wav or .flac",
				path);
	if (text_ends_with(path, ".flac")) {
		if (format->bits != 16 && format->bits != 24)
			return failure(
				EUSAGE,
				"%s: FLAC cannot hold 32-bit samples; end the name in .wav",
				path);
		return SF_FORMAT_FLAC;
	}
	if (!format->frames ||
	    format->frames > MAX_WAV_DATA_BYTES / frame_bytes)
		return SF_FORMAT_RF64;
	return SF_FORMAT_WAV;
}

static int encoding_of(u32 bits)
{
	switch (bits) {
	case 16:
		return SF_FORMAT_PCM_16;
	case 24:
		return SF_FORMAT_PCM_24;
	case 32:
		return SF_FORMAT_PCM_32;
	default:
		return SF_FORMAT_FLOAT;
	}
}

static int write_failure(const struct audio_writer *writer, const char *why)
{
	return failure(
		EIO,
		"%s: cannot write (%s); free some space or write elsewhere",
		writer->output.path, why);
}

int audio_writer_open(struct audio_writer *writer, const char *path,
		      const struct audio_format *format)
{
	int container = choose_container(path, format);
	SF_INFO info = {
		.samplerate = (int)format->rate,
		.channels = (int)format->channels,
		.format = container | encoding_of(format->bits),
	};
	int err = container < 0 ? container :
				  output_open(&writer->output, path);

	if (err)
		return err;
	writer->bits = format->bits;
	writer->file =
		sf_open_fd(writer->output.fd, SFM_WRITE, &info, SF_FALSE);
	if (!writer->file)
		return write_failure(writer, sf_strerror(NULL));
	if (container == SF_FORMAT_RF64)
		sf_command(writer->file, SFC_RF64_AUTO_DOWNGRADE, NULL,
			   SF_TRUE);
	/* That chunk holds the time, and the same input should give the same file. */
	sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
	return 0;
}

int audio_writer_write_float(struct audio_writer *writer, const float *samples,
			     u32 frames)
{
	if (sf_writef_float(writer->file, samples, frames) != frames)
		return write_failure(writer, sf_strerror(writer->file));
	return 0;
}

static enum pinna_format packing_of(u32 bits)
{
	if (bits == 16)
		return PINNA_FORMAT_S16;
	return bits == 24 ? PINNA_FORMAT_S24_3 : PINNA_FORMAT_S32;
}

int audio_writer_write_q31(struct audio_writer *writer, const s32 *samples,
			   u32 frames, u32 skip_frames)
{
	enum pinna_format packing = packing_of(writer->bits);
	u32 bytes = pinna_format_bytes(packing);
	u32 packed[PINNA_CHUNK_FRAMES * PINNA_EARS];
	int words[PINNA_CHUNK_FRAMES * PINNA_EARS];
	const u8 *next =
		(const u8 *)packed + (size_t)skip_frames * PINNA_EARS * bytes;

	pinna_sample_pack(packed, packing, samples, frames, &writer->dither);
	frames -= skip_frames;
	/* libsndfile keeps the top bits of an int, without rounding. */
	for (u32 i = 0; i < frames * PINNA_EARS; i++) {
		u32 word = 0;

		for (u32 byte = 0; byte < bytes; byte++)
			word = word >> 8 | (u32)*next++ << 24;
		words[i] = (int)word;
	}
	if (sf_writef_int(writer->file, words, frames) != frames)
		return write_failure(writer, sf_strerror(writer->file));
	return 0;
}

int audio_writer_commit(struct audio_writer *writer)
{
	int code;

	/* FLAC's last block is written on closing, and its failure goes untold. */
	errno = 0;
	code = sf_close(no_free_ptr(writer->file));
	if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG ||
	    errno == EIO)
		return failure_errno(writer->output.path, "write");
	if (code)
		return write_failure(writer, sf_error_number(code));
	return output_commit(&writer->output);
}

void audio_writer_release(struct audio_writer *writer)
{
	if (writer->file)
		sf_close(no_free_ptr(writer->file));
	output_release(&writer->output);
}
