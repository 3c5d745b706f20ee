// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeps a steady guest from ever being idle. Its clock counts instructions, but follows the
 * host's while it sleeps, so a stall of the host would be a jump in the guest's time. The
 * emulator passes over these instructions faster than the guest counts them, so waits get shorter.
 */
int main(void)
{
	for (;;)
		asm volatile(".rept 100\nnop\n.endr");
}
