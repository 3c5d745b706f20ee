// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "base/text.h"
#include "cli/print/status.h"
#include "design/source/speakers.h"
#include "signal/units.h"

#define GAIN_BITS 30
#define INPUT_BITS 27
#define OUTPUT_BITS 31
#define CDB_PER_DB 100.0

#define append(line, ...) \
	text_append((line).text, sizeof((line).text), __VA_ARGS__)

static double to_db(u32 value, int frac_bits)
{
	return value ? gain_to_db(ldexp(value, -frac_bits)) : -INFINITY;
}

double status_latency_ms(const struct pinna_status *status)
{
	return 1000.0 * status->latency_frames / status->rate;
}

double status_limiter_db(const struct pinna_status *status)
{
	return fabs(to_db(max_t(u32, status->limiter_gain, 1), GAIN_BITS));
}

double status_compressor_db(const struct pinna_status *status, u32 ear)
{
	return status->drc_reduction_cdb[ear] / CDB_PER_DB;
}

u32 status_band_top_hz(const struct pinna_status *status)
{
	return status->drc_band_hz[1] ? status->drc_band_hz[1] :
					status->rate / 2;
}

u64 status_speakers(const struct pinna_status *status)
{
	u64 speakers = 0;

	if (!status->inputs)
		speakers = BIT_ULL(PINNA_SLOT_FL) | BIT_ULL(PINNA_SLOT_FR);
	for (int slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		if (status->input_peak[slot] ||
		    slots_find(status->slot, status->inputs, slot) >= 0)
			speakers |= BIT_ULL(slot);
	return speakers;
}

double status_speaker_db(const struct pinna_status *status, u8 slot)
{
	return to_db(status->input_peak[slot], INPUT_BITS);
}

double status_ear_db(const struct pinna_status *status, u32 ear)
{
	return to_db(status->output_peak[ear], OUTPUT_BITS);
}

struct status_text status_levels_text(const struct pinna_status *status)
{
	struct status_text line = { "" };

	for (int slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		if (status->input_peak[slot])
			append(line, "%s %.0f, ", slot_name(slot).text,
			       status_speaker_db(status, slot));
	if (*line.text || status->output_peak[0] || status->output_peak[1])
		append(line, "left %.0f, right %.0f dBFS",
		       status_ear_db(status, 0), status_ear_db(status, 1));
	else
		append(line, "silence");
	return line;
}

struct status_text status_pose_text(const struct pinna_status *status)
{
	struct status_text line = { "" };

	if (status->updates)
		append(line, "yaw %+.1f, pitch %+.1f, roll %+.1f",
		       status->pose.yaw_mdeg / MDEG_PER_DEGREE,
		       status->pose.pitch_mdeg / MDEG_PER_DEGREE,
		       status->pose.roll_mdeg / MDEG_PER_DEGREE);
	else
		append(line, "not tracked");
	return line;
}

struct status_text status_compressor_text(const struct pinna_status *status)
{
	struct status_text line = { "" };

	if (!(status->flags & PINNA_STATUS_DRC_LOADED))
		return (struct status_text){ "none" };
	if (!(status->flags & PINNA_STATUS_DRC_ON))
		return (struct status_text){ "switched off" };
	append(line, "%.1f", status_compressor_db(status, 0));
	if (status->drc_reduction_cdb[0] != status->drc_reduction_cdb[1])
		append(line, " and %.1f", status_compressor_db(status, 1));
	append(line, " dB down");
	if (status->drc_band)
		append(line, ", by band %u (%u to %u Hz)", status->drc_band,
		       status->drc_band_hz[0], status_band_top_hz(status));
	return line;
}
