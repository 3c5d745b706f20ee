-- SPDX-License-Identifier: GPL-2.0-or-later
-- WirePlumber 0.4: rank a Pinna card below every real output, HDMI included.

table.insert(alsa_monitor.rules, {
  matches = { { { "api.alsa.card.name", "equals", "Pinna Virtual Surround" } } },
  apply_properties = { ["priority.session"] = 1, ["priority.driver"] = 1 },
})
