# SPDX-License-Identifier: GPL-2.0-or-later
# What all x86 guests share. tests/system/guest.py reads this too, so it holds only assignments.
# shellcheck shell=bash disable=SC2034

# With ERMS the guest copies memory by "rep movsb", which QEMU emulates a byte at a time.
emulated_cpu='max,la57=off,erms=off,svm=off'

kernel_options='console=ttyS0 loglevel=5 oops=panic no_timer_check no_console_suspend'
# With addresses that are not random, QEMU translates a library once and not for each process.
quick_options='mitigations=off cryptomgr.notests norandmaps init_on_alloc=0 audit=0 lsm=capability'

# How the kernel opens a warning, an oops or a sanitizer's or lockdep's report
trouble='^(\[[^]]*\] *)*(WARNING:|BUG:|UBSAN:|Oops|kernel BUG|Kernel panic|INFO: task|rcu: INFO:)|Call Trace:|\[ cut here \]'
