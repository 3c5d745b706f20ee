// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeps a steady guest from ever being idle. Its clock counts instructions, but follows the
 * host's while it sleeps, so a stall of the host would be a jump in the guest's time. The
 * emulator passes over these instructions a few times faster than the guest counts them.
 */
int main(void)
{
	for (;;)
		asm volatile(".rept 10\nnop\n.endr");
}
