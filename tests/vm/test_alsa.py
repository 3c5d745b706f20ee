# SPDX-License-Identifier: GPL-2.0-or-later
"""The kernel's own mixer-test and pcm-test find no fault in the card."""

import re

import pytest

pytestmark = [pytest.mark.slow, pytest.mark.alone]

# They test every card, and QEMU's is not ours to answer for.
SCRIPT = """
echo /sys/bus/pci/drivers/snd_hda_intel/0* | xargs basename \
    >/sys/bus/pci/drivers/snd_hda_intel/unbind
rmmod snd-pinna
modprobe snd-pinna
cat /proc/asound/cards >cards
mixer-test >/run/mixer-test.tap || true
(cd "$PINNA_BUILD" && pcm-test) >/run/pcm-test.tap || true
cp /run/*.tap .
"""


@pytest.fixture(scope="module")
def reports(guest):
    guest.run(SCRIPT)
    return guest


# pcm-test has three cases at 48 kHz, for each of nine subdevices.
@pytest.mark.parametrize("program, least", [("mixer-test", 100), ("pcm-test", 27)])
def test_no_failure(reports, program, least):
    report = reports.text(f"{program}.tap")
    totals = re.search(r"# Totals: pass:(\d+) fail:(\d+)", report)
    assert totals, report
    assert int(totals[2]) == 0, report
    assert int(totals[1]) >= least, report


def test_card_leaves_index_0_free(reports):
    assert reports.text("cards").startswith(" 1 [Pinna ")
