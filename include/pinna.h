/* SPDX-License-Identifier: GPL-2.0-or-later WITH Linux-syscall-note */
/*
 * The ioctl ABI of snd-pinna, on the card's hwdep device 0.
 *
 * Every argument is a structure that starts with its own size in bytes and has
 * the same layout on 32 and 64 bits. Structures only ever grow at the end, and
 * zero in a new member means what the ABI did without it. The kernel takes
 * members that the caller lacks as zero, and answers E2BIG to non-zero bytes
 * that it does not know. Reserved members must be zero.
 */
#ifndef _UAPI_PINNA_H
#define _UAPI_PINNA_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* Changes only if a program written for this header would stop working. */
#define PINNA_ABI_VERSION 1

/* The card's driver name, and the id of its hwdep device. */
#define PINNA_DRIVER_NAME "Pinna"

#define PINNA_EARS 2
#define PINNA_MAX_INPUTS 64
#define PINNA_MAX_TAPS 262144

/*
 * The most that inputs x taps may be. With the block size's lower limit this
 * caps both a card's memory and its work per frame.
 */
#define PINNA_MAX_TOTAL_TAPS (8 * PINNA_MAX_TAPS)

/* The most that the magnitudes of all taps to one ear may add up to. */
#define PINNA_MAX_TAP_SUM 16384

#define PINNA_MIN_FRAC_BITS 16
#define PINNA_MAX_FRAC_BITS 48

/* A block size is a power of two, in frames. */
#define PINNA_MIN_BLOCK 32
#define PINNA_MAX_BLOCK 1024
#define PINNA_DEFAULT_BLOCK 64

/* The rates are 44100, 48000, 88200, 96000, 176400 and 192000 Hz. */
#define PINNA_DEFAULT_RATE 48000

#define PINNA_NAME_BYTES 64

/**
 * enum pinna_slot - what an input of a filter carries
 * @PINNA_SLOT_FL: front left
 * @PINNA_SLOT_FR: front right
 * @PINNA_SLOT_FC: centre, and mono streams
 * @PINNA_SLOT_LFE: low-frequency effects
 * @PINNA_SLOT_BL: back left of 7.1
 * @PINNA_SLOT_BR: back right of 7.1
 * @PINNA_SLOT_SL: side left of 7.1, and left of any single surround pair
 * @PINNA_SLOT_SR: side right of 7.1, and right of any single surround pair
 * @PINNA_SLOT_BC: back centre of 6.1
 * @PINNA_SLOT_SPEAKERS: how many speaker slots this header knows
 * @PINNA_SLOT_FEED: plus n: channel n of a feed that is not speaker signals
 * @PINNA_SLOT_END: one past the last feed channel
 *
 * A speaker that a filter lacks is folded into its neighbours.
 */
enum pinna_slot {
	PINNA_SLOT_FL,
	PINNA_SLOT_FR,
	PINNA_SLOT_FC,
	PINNA_SLOT_LFE,
	PINNA_SLOT_BL,
	PINNA_SLOT_BR,
	PINNA_SLOT_SL,
	PINNA_SLOT_SR,
	PINNA_SLOT_BC,
	PINNA_SLOT_SPEAKERS,
	PINNA_SLOT_FEED = 64,
	PINNA_SLOT_END = PINNA_SLOT_FEED + PINNA_MAX_INPUTS,
};

/**
 * struct pinna_load - a filter, for PINNA_IOCTL_LOAD
 * @size: sizeof(struct pinna_load); else EINVAL
 * @version: PINNA_ABI_VERSION; else EPROTO
 * @flags: none is defined; else EINVAL
 * @rate: the rate that the taps were made for, in Hz; ESTALE unless it is the
 *	card's
 * @block_frames: the block size, or 0 for the default; else EINVAL
 * @inputs: 0 is EINVAL, and past PINNA_MAX_INPUTS is E2BIG
 * @taps: the length of every path; 0 is EINVAL, and past PINNA_MAX_TAPS or
 *	PINNA_MAX_TOTAL_TAPS is E2BIG
 * @frac_bits: a tap's value is its integer divided by 2 to this power; ERANGE
 *	outside its limits, or if the values pass PINNA_MAX_TAP_SUM
 * @data: the address of __s32 [@inputs][PINNA_EARS][@taps], left ear first;
 *	EFAULT if it cannot be read
 * @data_bytes: the size of that array; else EMSGSIZE
 * @cookie: the caller's own mark, returned in &struct pinna_status
 * @slot: the &enum pinna_slot of each input, all different, and zero past
 *	@inputs; else EINVAL
 * @name: shown in the status; NUL-terminated, else EINVAL
 * @reserved: zero; else EINVAL
 *
 * The filter takes effect whole, by a crossfade, or not at all.
 */
struct pinna_load {
	__u32 size;
	__u32 version;
	__u32 flags;
	__u32 rate;
	__u32 block_frames;
	__u32 inputs;
	__u32 taps;
	__u32 frac_bits;
	__aligned_u64 data;
	__aligned_u64 data_bytes;
	__aligned_u64 cookie;
	__u8 slot[PINNA_MAX_INPUTS];
	char name[PINNA_NAME_BYTES];
	__u32 reserved[8];
};

/**
 * struct pinna_rate - the card's rate, for PINNA_IOCTL_SET_RATE
 * @size: sizeof(struct pinna_rate)
 * @rate: in Hz; EINVAL if the card does not offer it
 * @reserved: zero
 *
 * A change unloads the filter, and is EBUSY while any PCM of the card is open
 * or it has a route.
 */
struct pinna_rate {
	__u32 size;
	__u32 rate;
	__u32 reserved[2];
};

/**
 * struct pinna_route - a hardware PCM to play into, for PINNA_IOCTL_ROUTE
 * @size: sizeof(struct pinna_route)
 * @fd: an open playback PCM of another card; EBADF if it is not open, ENOTTY if
 *	it is anything else, ELOOP if its sound would come back to this card
 * @reserved: zero
 *
 * The PCM must have its hardware parameters set, or EBADFD: the card's rate, or
 * ESTALE; and interleaved read/write access, a format that the card itself
 * takes, 2 to PINNA_MAX_ROUTE_CHANNELS channels, period wake-ups and a buffer of
 * 2 ms to 2 s, or EINVAL. The module keeps the file, so the caller may close it.
 */
struct pinna_route {
	__u32 size;
	__s32 fd;
	__u32 reserved[6];
};

#define PINNA_MAX_ROUTE_CHANNELS 32

/**
 * struct pinna_route_status - the direct route, or else the last one
 * @card: the ALSA number of the hardware's card
 * @device: of its PCM
 * @subdevice: likewise
 * @format: its SNDRV_PCM_FORMAT_*
 * @channels: its channels; the first two carry the sound
 * @period_frames: its period
 * @buffer_frames: its buffer, which the module keeps full
 * @error: why the module gave the route up, or 0: ENODEV if the device has gone,
 *	EBADFD if it was reconfigured, EIO if it would not play
 * @xruns: how often it had to be restarted in the middle of play
 */
struct pinna_route_status {
	__u32 card;
	__u32 device;
	__u32 subdevice;
	__u32 format;
	__u32 channels;
	__u32 period_frames;
	__u32 buffer_frames;
	__u32 error;
	__aligned_u64 xruns;
};

/* A filter is loaded; without one the card plays a stereo downmix. */
#define PINNA_STATUS_LOADED (1U << 0)
/* The surround switch is on. */
#define PINNA_STATUS_SURROUND (1U << 1)
/* The capture PCM is running. */
#define PINNA_STATUS_CAPTURING (1U << 2)
/* The card has a direct route. */
#define PINNA_STATUS_ROUTED (1U << 3)
/* The route's hardware is running, and the card runs on its clock. */
#define PINNA_STATUS_ROUTE_RUNNING (1U << 4)

/**
 * struct pinna_status - state and counters, for PINNA_IOCTL_STATUS
 * @size: in: the caller's sizeof(struct pinna_status); out: the bytes filled
 * @version: the module's PINNA_ABI_VERSION
 * @flags: PINNA_STATUS_*
 * @rate: the card's rate, in Hz
 * @block_frames: the block size in use
 * @latency_frames: the engine's delay, without the filter's own
 * @inputs: of the loaded filter, or 0
 * @taps: of the loaded filter, or 0
 * @streams: running playback streams
 * @load_ppm: recent DSP time, in millionths of the time that it played
 * @peak_load_ppm: the highest @load_ppm since the filter was loaded
 * @limiter_gain: the limiter's present gain, Q30
 * @frames: frames that the clock has run
 * @xruns: underruns and overruns of the card's streams
 * @limited_frames: frames that the limiter has turned down
 * @loads: filters accepted
 * @cookie: of the loaded filter
 * @slot: of the loaded filter
 * @name: of the loaded filter
 * @isa: the instruction set in use, such as "c" or "avx2"
 * @release: the module's release, such as "1.0.0"
 * @route: the direct route
 * @reserved: zero
 */
struct pinna_status {
	__u32 size;
	__u32 version;
	__u32 flags;
	__u32 rate;
	__u32 block_frames;
	__u32 latency_frames;
	__u32 inputs;
	__u32 taps;
	__u32 streams;
	__u32 load_ppm;
	__u32 peak_load_ppm;
	__u32 limiter_gain;
	__aligned_u64 frames;
	__aligned_u64 xruns;
	__aligned_u64 limited_frames;
	__aligned_u64 loads;
	__aligned_u64 cookie;
	__u8 slot[PINNA_MAX_INPUTS];
	char name[PINNA_NAME_BYTES];
	char isa[16];
	char release[16];
	struct pinna_route_status route;
	__u32 reserved[8];
};

/*
 * The numbers hold no size, so that they stay the same when a structure grows.
 * All but PINNA_IOCTL_STATUS need the device open for writing; else EBADF.
 */
#define PINNA_IOCTL_STATUS _IO('H', 0xb0)
#define PINNA_IOCTL_LOAD _IO('H', 0xb1)
/* Takes no argument, and returns to the downmix. */
#define PINNA_IOCTL_UNLOAD _IO('H', 0xb2)
#define PINNA_IOCTL_SET_RATE _IO('H', 0xb3)
/* Replaces any earlier route. */
#define PINNA_IOCTL_ROUTE _IO('H', 0xb4)
/* Takes no argument, and lets go of the route's hardware. */
#define PINNA_IOCTL_UNROUTE _IO('H', 0xb5)

#endif /* _UAPI_PINNA_H */
