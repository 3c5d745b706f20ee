# SPDX-License-Identifier: GPL-2.0-or-later
"""This machine's DKMS builds the module for a kernel like CachyOS's, in folders of its own."""

import os
import re
import shutil

from formats import RELEASE, output
from support import TOP

PATH = f"{os.environ['PATH']}:/usr/sbin"


def clang_headers():
    """Made with LLVM=1, and with ThinLTO, whose objects no other linker can read."""
    version = output("clang", "-dumpversion").strip()
    return output(TOP / "scripts/prepare-headers", f"llvm-{version}", "LLVM=1",
                  "CONFIG_LTO_CLANG_THIN=y", "CONFIG_X86_KERNEL_IBT=y").strip()


def test_kernel_built_with_clang(tmp_path):
    headers = clang_headers()
    with open(f"{headers}/.config") as config:
        assert "CONFIG_LTO_CLANG_THIN=y\n" in config
    with open(f"{headers}/include/config/kernel.release") as file:
        kernel = file.read().strip()
    output("make", "-C", TOP, "stage-dkms", f"DESTDIR={tmp_path}")
    for folder in "dkms", "modules":
        (tmp_path / folder).mkdir()

    # No kernel was linked, so there are no symbols to resolve against.
    environment = {"PATH": PATH, "HOME": str(tmp_path), "KBUILD_MODPOST_WARN": "1"}
    said = output("sh", "-c", '"$@" 2>&1', "-", shutil.which("dkms", path=PATH), "build",
                  f"pinna/{RELEASE}", "-k", kernel, "--dkmstree", tmp_path / "dkms",
                  "--sourcetree", tmp_path / "usr/src", "--installtree", tmp_path / "modules",
                  "--kernelsourcedir", headers, env=environment)
    assert not re.search("deprecated|warning|error", said, re.I), said

    [built] = (tmp_path / f"dkms/pinna/{RELEASE}/{kernel}").iterdir()
    assert not re.findall(".*(?:warning:|objtool).*", (built / "log/make.log").read_text())
    module = built / "module/snd-pinna.ko"
    compilers = output("readelf", "-p", ".comment", module)
    assert "clang version" in compilers and "GCC" not in compilers
    assert output("modinfo", "-F", "vermagic", module, env=environment).split()[0] == kernel
    code = output("objdump", "-d", module)
    assert "%ymm" in code and "%zmm" in code
