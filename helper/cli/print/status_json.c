// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "card/cookie.h"
#include "cli/print/report.h"
#include "cli/print/status.h"
#include "design/source/speakers.h"

static json_t *filter_to_json(const struct pinna_status *status)
{
	u32 speakers = slots_before_stereo(status->slot, status->inputs);
	json_t *inputs;
	char cookie[17];

	if (!(status->flags & PINNA_STATUS_LOADED))
		return json_null();
	inputs = json_array();
	for (u32 i = 0; i < speakers; i++)
		json_array_append_new(
			inputs, json_string(slot_name(status->slot[i]).text));
	snprintf(cookie, sizeof(cookie), "%016llx",
		 (unsigned long long)status->cookie);
	return json_pack("{s:s, s:s, s:o, s:b, s:i, s:s}", "name", status->name,
			 "layout",
			 layout_name_of_slots(status->slot, status->inputs),
			 "inputs", inputs, "stereo_inputs",
			 speakers < status->inputs, "taps", status->taps,
			 "cookie", cookie);
}

static json_t *json_counter(u64 count)
{
	return json_integer((json_int_t)count);
}

static json_t *compressor_to_json(const struct pinna_status *status)
{
	json_t *band = json_null();

	if (!(status->flags & PINNA_STATUS_DRC_LOADED))
		return json_null();
	if (status->drc_band)
		band = json_pack("{s:i, s:i, s:i}", "number", status->drc_band,
				 "low_hz", status->drc_band_hz[0], "high_hz",
				 status_band_top_hz(status));
	return json_pack("{s:b, s:[f, f], s:o}", "on",
			 status->flags & PINNA_STATUS_DRC_ON, "reduction_db",
			 status_compressor_db(status, 0),
			 status_compressor_db(status, 1), "band", band);
}

static json_t *pose_to_json(const struct pinna_status *status)
{
	if (!status->updates)
		return json_null();
	return json_pack("{s:f, s:f, s:f}", "yaw_deg",
			 status->pose.yaw_mdeg / MDEG_PER_DEGREE, "pitch_deg",
			 status->pose.pitch_mdeg / MDEG_PER_DEGREE, "roll_deg",
			 status->pose.roll_mdeg / MDEG_PER_DEGREE);
}

static json_t *level_to_json(double db)
{
	return isfinite(db) ? json_real(db) : json_null();
}

static json_t *levels_to_json(const struct pinna_status *status)
{
	json_t *speakers = json_object();

	for (int slot = 0; slot < PINNA_SLOT_SPEAKERS; slot++)
		if (status_speakers(status) & BIT_ULL(slot))
			json_object_set_new(
				speakers, slot_name(slot).text,
				level_to_json(status_speaker_db(status, slot)));
	return json_pack("{s:o, s:[o, o]}", "speakers_dbfs", speakers,
			 "ears_dbfs", level_to_json(status_ear_db(status, 0)),
			 level_to_json(status_ear_db(status, 1)));
}

json_t *status_to_json(const struct card *card,
		       const struct pinna_status *status)
{
	const struct {
		const char *key;
		json_t *value;
	} members[] = {
		{ "card", json_string(card->id) },
		{ "card_index", json_integer(card->index) },
		{ "module_release", json_string(status->release) },
		{ "abi_version", json_integer(status->version) },
		{ "isa", json_string(status->isa) },
		{ "rate_hz", json_integer(status->rate) },
		{ "block_frames", json_integer(status->block_frames) },
		{ "latency_frames", json_integer(status->latency_frames) },
		{ "latency_ms", json_real(status_latency_ms(status)) },
		{ "filter", filter_to_json(status) },
		{ "surround",
		  json_boolean(status->flags & PINNA_STATUS_SURROUND) },
		{ "virtualised", json_boolean(status_is_virtualised(status)) },
		{ "route", report_route_json(status) },
		{ "route_lost", json_pack("s?", report_route_loss(status)) },
		{ "streams", json_integer(status->streams) },
		{ "bitstream",
		  json_boolean(status->flags & PINNA_STATUS_BITSTREAM) },
		{ "capturing",
		  json_boolean(status->flags & PINNA_STATUS_CAPTURING) },
		{ "frames", json_counter(status->frames) },
		{ "xruns", json_counter(status->xruns) },
		{ "loads", json_counter(status->loads) },
		{ "dsp_load_percent",
		  json_real(status->load_ppm / PPM_PER_PERCENT) },
		{ "dsp_peak_load_percent",
		  json_real(status->peak_load_ppm / PPM_PER_PERCENT) },
		{ "limiter_reduction_db",
		  json_real(status_limiter_db(status)) },
		{ "limited_frames", json_counter(status->limited_frames) },
		{ "drc", compressor_to_json(status) },
		{ "swing",
		  json_boolean(status->flags & PINNA_STATUS_SWINGING) },
		{ "pose", pose_to_json(status) },
		{ "updates", json_counter(status->updates) },
		{ "levels", levels_to_json(status) },
	};
	json_t *object __free(json) = json_object();
	bool failed = false;

	for (size_t i = 0; i < ARRAY_SIZE(members); i++)
		failed |= json_object_set_new(object, members[i].key,
					      members[i].value) != 0;
	return failed ? NULL : no_free_ptr(object);
}
