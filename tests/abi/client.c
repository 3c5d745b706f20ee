// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A 32-bit x86 program that loads and updates a filter on its standard input. It uses no
 * C library, so that none need be installed. Its exit status is the step that failed.
 */
#include <pinna.h>

#define SYS_EXIT 1
#define SYS_IOCTL 54

static const __s32 taps[PINNA_EARS] = { 1 << 24, 1 << 23 };

static struct pinna_load load = {
	.size = sizeof(load),
	.version = PINNA_ABI_VERSION,
	.rate = PINNA_DEFAULT_RATE,
	.inputs = 1,
	.taps = 1,
	.frac_bits = 24,
	.data_bytes = sizeof(taps),
	.cookie = 0x0123456789abcdef,
};

static struct pinna_update update = {
	.size = sizeof(update),
	.taps = 1,
	.data_bytes = sizeof(taps),
	.pose.roll_mdeg = -1234,
};

static struct pinna_status status = { .size = sizeof(status) };

static long call(long number, long first, long second, void *third)
{
	asm volatile("int $0x80"
		     : "+a"(number)
		     : "b"(first), "c"(second), "d"(third)
		     : "memory");
	return number;
}

static int run(void)
{
	load.data = (unsigned long)taps;
	if (call(SYS_IOCTL, 0, PINNA_IOCTL_LOAD, &load))
		return 1;
	if (call(SYS_IOCTL, 0, PINNA_IOCTL_STATUS, &status) ||
	    status.size != sizeof(status) || status.cookie != load.cookie)
		return 2;
	update.data = load.data;
	update.loads = status.loads;
	if (call(SYS_IOCTL, 0, PINNA_IOCTL_UPDATE, &update))
		return 3;
	call(SYS_IOCTL, 0, PINNA_IOCTL_STATUS, &status);
	return status.pose.roll_mdeg == update.pose.roll_mdeg ? 0 : 4;
}

void _start(void)
{
	call(SYS_EXIT, run(), 0, 0);
}
