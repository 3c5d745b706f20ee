# SPDX-License-Identifier: GPL-2.0-or-later
"""Ends the run with the line that the other checks end with."""


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")

    def count(*outcomes):
        return sum(len(reporter.stats.get(outcome, [])) for outcome in outcomes)

    reporter.write_line(f"{count('passed')} passed, {count('failed', 'error')} failed, "
                        f"{count('skipped')} skipped")
