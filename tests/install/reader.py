# SPDX-License-Identifier: GPL-2.0-or-later
"""Typing a documented command, which must succeed and alarm no one."""

import re

# From the compiler, the linker, Kbuild, DKMS, debhelper and lintian
WARNING = re.compile(r"^.*(\bwarning:|\bdeprecated\b).*|^[EW]: pinna.*", re.I | re.M)
# What Debian's own packages say while they are installed, and what Debian 12's DKMS says
# for any module when it looks for the compiler's name in the stripped vmlinux of 6.12
NOT_OURS = re.compile(r"update-alternatives: |invoke-rc\.d: |WARNING: apt does not have a stable "
                      r"|readelf: Warning: Section '\.comment'")


def type_quietly(system, command, *options):
    log = system.type(command, *options)
    assert not [found[0] for found in WARNING.finditer(log) if not NOT_OURS.match(found[0])]
    return log
