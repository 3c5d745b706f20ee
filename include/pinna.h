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

/* The PCM devices: speakers in and ears out; and a feed in. */
#define PINNA_PCM_SPEAKERS 0
#define PINNA_PCM_FEED 1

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
 * @PINNA_SLOT_TFL: front height left
 * @PINNA_SLOT_TFR: front height right
 * @PINNA_SLOT_TBL: back height left
 * @PINNA_SLOT_TBR: back height right
 * @PINNA_SLOT_SPEAKERS: how many speaker slots this header knows
 * @PINNA_SLOT_STEREO_L: left of a stream that has only the front pair
 * @PINNA_SLOT_STEREO_R: its right
 * @PINNA_SLOT_FEED: plus n: channel n of the feed's PCM
 * @PINNA_SLOT_END: one past the last feed channel
 *
 * A speaker that a filter lacks is folded into its neighbours. Stereo has the front
 * pair's levels and meters, and plays through that pair if it has no inputs of its own.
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
	PINNA_SLOT_TFL,
	PINNA_SLOT_TFR,
	PINNA_SLOT_TBL,
	PINNA_SLOT_TBR,
	PINNA_SLOT_SPEAKERS,
	PINNA_SLOT_STEREO_L = 32,
	PINNA_SLOT_STEREO_R,
	PINNA_SLOT_FEED = 64,
	PINNA_SLOT_END = PINNA_SLOT_FEED + PINNA_MAX_INPUTS,
};

#define PINNA_MAX_SWING_TAPS 8192
#define PINNA_MIN_SWING_FRAMES 256
#define PINNA_MAX_SWING_FRAMES (1 << 22)
#define PINNA_MAX_SWING_BOOST (1 << 29)

/**
 * enum pinna_swing_shape - how one set of taps gives way to the other
 * @PINNA_SWING_LINEAR: in a straight line
 * @PINNA_SWING_HAMMING: by the flank of a Hamming window, less its pedestal
 * @PINNA_SWING_SHAPES: how many shapes this header knows
 */
enum pinna_swing_shape {
	PINNA_SWING_LINEAR,
	PINNA_SWING_HAMMING,
	PINNA_SWING_SHAPES,
};

/**
 * struct pinna_swing - a second set of taps, played in turn with the first
 * @taps: how many of each path's first taps it has others for, at most the
 *	filter's and PINNA_MAX_SWING_TAPS. With 0, all of this is zero.
 * @period_frames: of one set's turn, within the limits above
 * @fade_frames: the end of each turn in which both play; from 1 to the period
 * @shape: an &enum pinna_swing_shape
 * @boost: added to the gain in the middle of a fade, where sets that differ
 *	would partly cancel; Q30, at most PINNA_MAX_SWING_BOOST
 * @reserved: zero
 *
 * The first set's first turn starts with a stream on a quiet card.
 */
struct pinna_swing {
	__u32 taps;
	__u32 period_frames;
	__u32 fade_frames;
	__u32 shape;
	__u32 boost;
	__u32 reserved[3];
};

#define PINNA_MAX_BANDS 8

/**
 * struct pinna_band - a band of the compressor
 * @top_hz: where each ear's next band begins, rising from band to band, from 20
 *	to under half the rate; 0 in an ear's last band and after it
 * @threshold_cdb: the peak level from which it acts, in hundredths of a dBFS,
 *	from -9000 to 0
 * @ratio_percent: from 100, which does nothing, to 10000
 * @attack_us: the gain's time constant on the way down, from 100 to 1000000
 * @release_us: and on the way up, from 1000 to 10000000
 * @reserved: zero
 */
struct pinna_band {
	__u32 top_hz[PINNA_EARS];
	__s32 threshold_cdb;
	__u32 ratio_percent;
	__u32 attack_us;
	__u32 release_us;
	__u32 reserved[2];
};

/* Each ear has a gain of its own. */
#define PINNA_DRC_UNLINKED (1U << 0)

/**
 * struct pinna_drc - the compressor that follows a filter
 * @bands: up to PINNA_MAX_BANDS. With 0 there is none, and all of this is zero.
 * @flags: PINNA_DRC_*
 * @makeup_cdb: a gain on top of the compressor's, from 0 to 2400
 * @reserved: zero
 * @band: from the lowest up; zero past @bands
 *
 * The band whose peak is furthest over its threshold sets the ratio, the attack
 * and the release. The gain is applied to the whole signal.
 */
struct pinna_drc {
	__u32 bands;
	__u32 flags;
	__u32 makeup_cdb;
	__u32 reserved[5];
	struct pinna_band band[PINNA_MAX_BANDS];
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
 *	then, for a swing, [@inputs][PINNA_EARS][@swing.taps]; EFAULT if it cannot
 *	be read
 * @data_bytes: the size of all that; else EMSGSIZE
 * @cookie: the caller's own mark, returned in &struct pinna_status
 * @slot: the &enum pinna_slot of each input, all different, and zero past
 *	@inputs; else EINVAL
 * @name: shown in the status; NUL-terminated, else EINVAL
 * @swing: EINVAL outside its limits
 * @drc: likewise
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
	struct pinna_swing swing;
	struct pinna_drc drc;
	__u32 reserved[8];
};

#define PINNA_MAX_UPDATE_TAPS PINNA_MAX_SWING_TAPS

/**
 * struct pinna_pose - how a head is turned, in thousandths of a degree
 * @yaw_mdeg: to the left
 * @pitch_mdeg: up
 * @roll_mdeg: towards the right shoulder
 */
struct pinna_pose {
	__s32 yaw_mdeg;
	__s32 pitch_mdeg;
	__s32 roll_mdeg;
};

/**
 * struct pinna_update - new first taps for the loaded filter, for PINNA_IOCTL_UPDATE
 * @size: sizeof(struct pinna_update)
 * @taps: of each path; at least 1 and the swing's, else EINVAL; at most the
 *	filter's and PINNA_MAX_UPDATE_TAPS, else E2BIG
 * @loads: the status's count when that filter was loaded; ESTALE once it is gone
 * @data: laid out as in &struct pinna_load, in the same Q format; ERANGE if the
 *	filter would then pass PINNA_MAX_TAP_SUM
 * @data_bytes: its size; else EMSGSIZE
 * @pose: only shown in the status
 * @reserved: zero
 *
 * The rest of the filter plays on untouched. The fade is short and starts at once.
 */
struct pinna_update {
	__u32 size;
	__u32 taps;
	__aligned_u64 loads;
	__aligned_u64 data;
	__aligned_u64 data_bytes;
	struct pinna_pose pose;
	__u32 reserved[5];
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

/* The most delay that a caller may report: ten seconds at the highest rate. */
#define PINNA_MAX_DELAY_FRAMES 1920000

/**
 * struct pinna_attach - a program that takes the card's output, for PINNA_IOCTL_ATTACH
 * @size: sizeof(struct pinna_attach)
 * @delay_frames: from the card to the ear, which is added to what players are told;
 *	ERANGE past its limit
 * @flags: PINNA_ATTACH_*
 * @reserved: zero
 *
 * One open file at a time can be attached, until it is closed; others get EBUSY.
 * A stream that starts meanwhile waits up to a second for a step or for the capture
 * PCM, so the program may sleep until PINNA_CHANGES_CONTROL wakes it. Attaching
 * again sets another delay, and says that no step is coming for now.
 */
struct pinna_attach {
	__u32 size;
	__u32 delay_frames;
	__u32 flags;
	__u32 reserved[5];
};

/*
 * The program applies Master's volume further on, so the card applies only its balance
 * and its mute. A direct route gets all of it as before.
 */
#define PINNA_ATTACH_TAKES_VOLUME (1U << 0)
/* All speakers but the front pair are silent: a sound server fills them with copies of it. */
#define PINNA_ATTACH_FRONT_ONLY (1U << 1)

/*
 * A read-only control of the card interface. It counts up, with an event, when a
 * playback PCM starts or stops and when the filter, latency, rate or route changes.
 */
#define PINNA_CHANGES_CONTROL "Status Changes"

#define PINNA_MAX_STEP_FRAMES 16384
#define PINNA_MAX_STEP_CHANNELS 16

/* Full scale in a step's input, which leaves room for a sum of programs. */
#define PINNA_STEP_FULL_SCALE (1 << 27)

/**
 * struct pinna_step - frames to be played at once, for PINNA_IOCTL_STEP
 * @size: sizeof(struct pinna_step)
 * @rate: the card's; else ESTALE
 * @frames: 0 is EINVAL, and past PINNA_MAX_STEP_FRAMES is E2BIG
 * @channels: likewise, up to PINNA_MAX_STEP_CHANNELS
 * @in: the address of __s32 [@frames][@channels]
 * @out: the address of __s32 [@frames][PINNA_EARS], which receives Q31
 * @slot: the speaker or stereo slot of each channel, and zero past @channels; else EINVAL
 * @delay_frames: as in &struct pinna_attach, for the first frame of @out
 * @reserved: zero
 *
 * The caller becomes the card's clock: its PCMs move by the same frames, and are
 * mixed in. The timer takes over if no step follows for 200 ms and two steps' length.
 * The file must be attached, or EBADFD; a card with a route answers EBUSY.
 */
struct pinna_step {
	__u32 size;
	__u32 rate;
	__u32 frames;
	__u32 channels;
	__aligned_u64 in;
	__aligned_u64 out;
	__u8 slot[PINNA_MAX_STEP_CHANNELS];
	__u32 delay_frames;
	__u32 reserved[3];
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
/* The filter has a compressor. */
#define PINNA_STATUS_DRC_LOADED (1U << 5)
/* The compressor's switch is on. */
#define PINNA_STATUS_DRC_ON (1U << 6)
/* The filter swings. */
#define PINNA_STATUS_SWINGING (1U << 7)
/* The route's hardware is resuming or will not start; the card runs on its timer. */
#define PINNA_STATUS_ROUTE_WAITING (1U << 8)
/* A program is attached. */
#define PINNA_STATUS_ATTACHED (1U << 9)
/* Its steps are the card's clock, and count as one of the streams. */
#define PINNA_STATUS_STEPPED (1U << 10)
/* A stream holds Dolby or DTS data in place of PCM, and is kept silent. */
#define PINNA_STATUS_BITSTREAM (1U << 11)

/* The module knows the stereo slots and the back heights. */
#define PINNA_FEATURE_STEREO (1U << 0)

/* The status has room for the levels of this many speaker slots. */
#define PINNA_METER_SLOTS 32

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
 * @updates: accepted since the filter was loaded
 * @pose: of the last of them
 * @drc_reduction_cdb: how far the compressor turns each ear down now
 * @drc_band: the band that decides that, from 1, or 0 while none is over
 * @drc_band_hz: its lower and upper edge, or 0 for none
 * @input_peak: each speaker slot's peak in the last 0.1 to 0.2 s, Q27
 * @output_peak: each ear's, Q31
 * @delay_frames: what the attached program last reported
 * @features: PINNA_FEATURE_*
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
	__aligned_u64 updates;
	struct pinna_pose pose;
	__u32 drc_reduction_cdb[PINNA_EARS];
	__u32 drc_band;
	__u32 drc_band_hz[2];
	__u32 input_peak[PINNA_METER_SLOTS];
	__u32 output_peak[PINNA_EARS];
	__u32 delay_frames;
	__u32 features;
	__u32 reserved[6];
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
#define PINNA_IOCTL_UPDATE _IO('H', 0xb6)
#define PINNA_IOCTL_ATTACH _IO('H', 0xb7)
#define PINNA_IOCTL_STEP _IO('H', 0xb8)

#endif /* _UAPI_PINNA_H */
