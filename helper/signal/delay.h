/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Delays by fractions of a sample: applying them and measuring them. */
#ifndef PINNA_SIGNAL_DELAY_H
#define PINNA_SIGNAL_DELAY_H

#include "base/types.h"

/* How far a fractional delay rings, to either side. */
#define DELAY_RING_FRAMES 32

/**
 * delay_add() - add a delayed and scaled signal to another
 * @sum: has room for all of it, with DELAY_RING_FRAMES on either side
 * @signal: the signal
 * @frames: its length
 * @delay_frames: where in @sum it starts; a whole number changes no sample
 * @gain: its factor
 */
void delay_add(float *sum, const float *signal, u32 frames, double delay_frames,
	       double gain);

/**
 * delay_stretch() - play a response faster or slower, keeping its gain
 * @out: receives @frames
 * @response: the response
 * @frames: its length
 * @fixed: the frame that stays in its place
 * @speed: from a half to 2; the factor on every frequency
 */
void delay_stretch(float *out, const float *response, u32 frames, u32 fixed,
		   double speed);

/**
 * delay_between() - how much later a response arrives than a similar one
 * @response: the one
 * @reference: the other
 * @onset: of the direct sound in those two
 * @frames: the length of each
 * @rate: in Hz
 *
 * Return: the lag in frames at which their direct sounds agree best.
 */
double delay_between(const float *response, const float *reference,
		     const u32 onset[2], u32 frames, u32 rate);

#endif
