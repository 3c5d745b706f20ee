# SPDX-License-Identifier: GPL-2.0-or-later
"""Fixtures for the tests that need no card."""

from live_room import config, room  # noqa: F401
