# SPDX-License-Identifier: GPL-2.0-or-later
"""scripts/lint-rooms finds each fault in a made-up tree."""

import subprocess

from support import TOP


def test_each_rule_is_held(tmp_path):
    sources = {"base/low": '#include "core/high.h"\n', "attic/lost": "",
               "core/high": "int back(void); int there(void) { return back(); }",
               "core/loud": '#include <stdio.h>\nint there(void);'
                            'int back(void) { return puts("") + there(); }',
               **{f"plot/{number}": "" for number in range(26)}}
    (tmp_path / "docs").symlink_to(TOP / "docs")
    for name, text in sources.items():
        (tmp_path / "helper" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / f"helper/{name}.c").write_text(text)
    objects = ["helper/core/high.c.o", "helper/core/loud.c.o"]
    for name in objects:
        subprocess.run(["cc", "-c", "-o", name, name[:-2]], cwd=tmp_path, check=True)
    done = subprocess.run([TOP / "scripts/lint-rooms", *objects], cwd=tmp_path,
                          capture_output=True, text=True)
    assert done.returncode == 1
    assert [line.split(":")[0] for line in done.stderr.splitlines()] == [
        "a circle", "helper/attic", "helper/base/low.c", "helper/core/loud.c", "helper/plot"]
