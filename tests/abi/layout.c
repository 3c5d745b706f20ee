// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The released ABI: each member's offset and size, and each number. It must compile
 * for 32 and for 64 bits. Add lines; change one only to put a reserved member to use.
 */
#include <stddef.h>

#include <pinna.h>

#define PIN(type, member, offset, size)                                      \
	_Static_assert(offsetof(struct type, member) == (offset) &&          \
			       sizeof(((struct type *)0)->member) == (size), \
		       #type "." #member " has moved")
#define VALUE(name, value) \
	_Static_assert((name) == (value), #name " has changed")

PIN(pinna_swing, taps, 0, 4);
PIN(pinna_swing, period_frames, 4, 4);
PIN(pinna_swing, fade_frames, 8, 4);
PIN(pinna_swing, shape, 12, 4);
PIN(pinna_swing, boost, 16, 4);
PIN(pinna_swing, reserved, 20, 12);

PIN(pinna_band, top_hz, 0, 8);
PIN(pinna_band, threshold_cdb, 8, 4);
PIN(pinna_band, ratio_percent, 12, 4);
PIN(pinna_band, attack_us, 16, 4);
PIN(pinna_band, release_us, 20, 4);
PIN(pinna_band, reserved, 24, 8);

PIN(pinna_drc, bands, 0, 4);
PIN(pinna_drc, flags, 4, 4);
PIN(pinna_drc, makeup_cdb, 8, 4);
PIN(pinna_drc, reserved, 12, 20);
PIN(pinna_drc, band, 32, 256);

PIN(pinna_load, size, 0, 4);
PIN(pinna_load, version, 4, 4);
PIN(pinna_load, flags, 8, 4);
PIN(pinna_load, rate, 12, 4);
PIN(pinna_load, block_frames, 16, 4);
PIN(pinna_load, inputs, 20, 4);
PIN(pinna_load, taps, 24, 4);
PIN(pinna_load, frac_bits, 28, 4);
PIN(pinna_load, data, 32, 8);
PIN(pinna_load, data_bytes, 40, 8);
PIN(pinna_load, cookie, 48, 8);
PIN(pinna_load, slot, 56, 64);
PIN(pinna_load, name, 120, 64);
PIN(pinna_load, swing, 184, 32);
PIN(pinna_load, drc, 216, 288);
PIN(pinna_load, reserved, 504, 32);

PIN(pinna_pose, yaw_mdeg, 0, 4);
PIN(pinna_pose, pitch_mdeg, 4, 4);
PIN(pinna_pose, roll_mdeg, 8, 4);

PIN(pinna_update, size, 0, 4);
PIN(pinna_update, taps, 4, 4);
PIN(pinna_update, loads, 8, 8);
PIN(pinna_update, data, 16, 8);
PIN(pinna_update, data_bytes, 24, 8);
PIN(pinna_update, pose, 32, 12);
PIN(pinna_update, reserved, 44, 20);

PIN(pinna_rate, size, 0, 4);
PIN(pinna_rate, rate, 4, 4);
PIN(pinna_rate, reserved, 8, 8);

PIN(pinna_route, size, 0, 4);
PIN(pinna_route, fd, 4, 4);
PIN(pinna_route, reserved, 8, 24);

PIN(pinna_route_status, card, 0, 4);
PIN(pinna_route_status, device, 4, 4);
PIN(pinna_route_status, subdevice, 8, 4);
PIN(pinna_route_status, format, 12, 4);
PIN(pinna_route_status, channels, 16, 4);
PIN(pinna_route_status, period_frames, 20, 4);
PIN(pinna_route_status, buffer_frames, 24, 4);
PIN(pinna_route_status, error, 28, 4);
PIN(pinna_route_status, xruns, 32, 8);

PIN(pinna_status, size, 0, 4);
PIN(pinna_status, version, 4, 4);
PIN(pinna_status, flags, 8, 4);
PIN(pinna_status, rate, 12, 4);
PIN(pinna_status, block_frames, 16, 4);
PIN(pinna_status, latency_frames, 20, 4);
PIN(pinna_status, inputs, 24, 4);
PIN(pinna_status, taps, 28, 4);
PIN(pinna_status, streams, 32, 4);
PIN(pinna_status, load_ppm, 36, 4);
PIN(pinna_status, peak_load_ppm, 40, 4);
PIN(pinna_status, limiter_gain, 44, 4);
PIN(pinna_status, frames, 48, 8);
PIN(pinna_status, xruns, 56, 8);
PIN(pinna_status, limited_frames, 64, 8);
PIN(pinna_status, loads, 72, 8);
PIN(pinna_status, cookie, 80, 8);
PIN(pinna_status, slot, 88, 64);
PIN(pinna_status, name, 152, 64);
PIN(pinna_status, isa, 216, 16);
PIN(pinna_status, release, 232, 16);
PIN(pinna_status, route, 248, 40);
PIN(pinna_status, updates, 288, 8);
PIN(pinna_status, pose, 296, 12);
PIN(pinna_status, drc_reduction_cdb, 308, 8);
PIN(pinna_status, drc_band, 316, 4);
PIN(pinna_status, drc_band_hz, 320, 8);
PIN(pinna_status, input_peak, 328, 128);
PIN(pinna_status, output_peak, 456, 8);
PIN(pinna_status, delay_frames, 464, 4);
PIN(pinna_status, features, 468, 4);
PIN(pinna_status, reserved, 472, 24);

PIN(pinna_attach, size, 0, 4);
PIN(pinna_attach, delay_frames, 4, 4);
PIN(pinna_attach, flags, 8, 4);
PIN(pinna_attach, reserved, 12, 20);

PIN(pinna_step, size, 0, 4);
PIN(pinna_step, rate, 4, 4);
PIN(pinna_step, frames, 8, 4);
PIN(pinna_step, channels, 12, 4);
PIN(pinna_step, in, 16, 8);
PIN(pinna_step, out, 24, 8);
PIN(pinna_step, slot, 32, 16);
PIN(pinna_step, delay_frames, 48, 4);
PIN(pinna_step, reserved, 52, 12);

VALUE(PINNA_PCM_SPEAKERS, 0);
VALUE(PINNA_PCM_FEED, 1);
VALUE(PINNA_DRC_UNLINKED, 1);
VALUE(PINNA_STATUS_LOADED, 0x1);
VALUE(PINNA_STATUS_SURROUND, 0x2);
VALUE(PINNA_STATUS_CAPTURING, 0x4);
VALUE(PINNA_STATUS_ROUTED, 0x8);
VALUE(PINNA_STATUS_ROUTE_RUNNING, 0x10);
VALUE(PINNA_STATUS_DRC_LOADED, 0x20);
VALUE(PINNA_STATUS_DRC_ON, 0x40);
VALUE(PINNA_STATUS_SWINGING, 0x80);
VALUE(PINNA_STATUS_ROUTE_WAITING, 0x100);
VALUE(PINNA_STATUS_ATTACHED, 0x200);
VALUE(PINNA_STATUS_STEPPED, 0x400);
VALUE(PINNA_STEP_FULL_SCALE, 0x8000000);
VALUE(PINNA_IOCTL_STATUS, 0x48b0);
VALUE(PINNA_IOCTL_LOAD, 0x48b1);
VALUE(PINNA_IOCTL_UNLOAD, 0x48b2);
VALUE(PINNA_IOCTL_SET_RATE, 0x48b3);
VALUE(PINNA_IOCTL_ROUTE, 0x48b4);
VALUE(PINNA_IOCTL_UNROUTE, 0x48b5);
VALUE(PINNA_IOCTL_UPDATE, 0x48b6);
VALUE(PINNA_IOCTL_ATTACH, 0x48b7);
VALUE(PINNA_IOCTL_STEP, 0x48b8);
VALUE(PINNA_ABI_VERSION, 1);
VALUE(PINNA_SLOT_FL, 0);
VALUE(PINNA_SLOT_FR, 1);
VALUE(PINNA_SLOT_FC, 2);
VALUE(PINNA_SLOT_LFE, 3);
VALUE(PINNA_SLOT_BL, 4);
VALUE(PINNA_SLOT_BR, 5);
VALUE(PINNA_SLOT_SL, 6);
VALUE(PINNA_SLOT_SR, 7);
VALUE(PINNA_SLOT_BC, 8);
VALUE(PINNA_SLOT_TFL, 9);
VALUE(PINNA_SLOT_TFR, 10);
VALUE(PINNA_SLOT_TBL, 11);
VALUE(PINNA_SLOT_TBR, 12);
VALUE(PINNA_SLOT_STEREO_L, 32);
VALUE(PINNA_SLOT_STEREO_R, 33);
VALUE(PINNA_FEATURE_STEREO, 1);
VALUE(PINNA_STATUS_BITSTREAM, 2048);
VALUE(PINNA_SLOT_FEED, 64);
VALUE(PINNA_SWING_LINEAR, 0);
VALUE(PINNA_SWING_HAMMING, 1);
