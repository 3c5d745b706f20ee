# SPDX-License-Identifier: GPL-2.0-or-later
"""Guests that hold only a stock kernel, the module, some cases and the program in guest/."""

import dataclasses
import lzma
import os
import pathlib
import shutil
import subprocess

import bochs
from support import TOP

BUILD = pathlib.Path(os.environ.get("PINNA_BUILD", TOP / "build")).resolve()
PROGRAMS = BUILD / "vector"
TIMEOUT_S = 1200

KERNEL_OPTIONS = ["loglevel=5", "panic=-1", "oops=panic", "mitigations=off", "cryptomgr.notests"]


def output_of(*command: str | pathlib.Path) -> str:
    path = os.environ["PATH"] + ":/usr/sbin:/sbin"
    return subprocess.check_output(command, text=True, env={**os.environ, "PATH": path}).strip()


def add_modules(root: pathlib.Path, kernel: str, kernel_dir: pathlib.Path) -> None:
    """Builds snd-pinna, and numbers the modules that it needs in the order of loading."""
    built = BUILD / "module" / kernel
    output_of(TOP / "scripts/build-module", kernel_dir / "build", built)
    pinna = shutil.copy(built / "snd-pinna.ko", root)
    steps = output_of("modprobe", "-C", "/dev/null", "-d", kernel_dir,
                      "-S", (kernel_dir / "release").read_text().strip(), "-aD",
                      *output_of("modinfo", "-F", "depends", pinna).split(","))
    files = [step.removeprefix("insmod ").strip() for step in steps.splitlines()
             if step.startswith("insmod ")]
    (root / "modules").mkdir()
    for number, file in enumerate(dict.fromkeys(files)):
        content = pathlib.Path(file).read_bytes()
        (root / "modules" / f"{number:02}.ko").write_bytes(
            lzma.decompress(content) if file.endswith(".xz") else content)


def pack(root: pathlib.Path, archive: pathlib.Path) -> None:
    names = "".join(f"{path.relative_to(root)}\n" for path in sorted(root.rglob("*")))
    subprocess.run(["cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0", "-O", archive],
                   input=names, text=True, cwd=root, check=True)


def boot_arm64(folder: pathlib.Path, model: str, kernel: pathlib.Path, options: list[str]) -> None:
    """With -icount the guest's time is its count of instructions, as it is in Bochs."""
    subprocess.run(["qemu-system-aarch64", "-nodefaults", "-display", "none", "-no-reboot",
                    "-machine", "virt", "-cpu", model, "-m", "512", "-icount", "shift=1,sleep=off",
                    "-serial", "file:console", "-kernel", kernel, "-initrd", "initramfs",
                    "-append", " ".join(["console=ttyAMA0", *options])],
                   cwd=folder, stdin=subprocess.DEVNULL, timeout=TIMEOUT_S, check=True)


@dataclasses.dataclass(frozen=True)
class Guest:
    """A kernel of tests/vm/kernel on one processor, as its emulator names it."""

    kernel: str
    model: str

    def run(self, folder: pathlib.Path, cases: pathlib.Path, parameters: list[str]) -> str:
        """Plays the cases by default and with each module parameter; returns the console."""
        arm64 = self.kernel.endswith("-arm64")
        kernel_dir = pathlib.Path(output_of(TOP / "tests/vm/kernel", self.kernel))
        root = folder / "root"
        shutil.copytree(cases, root / "cases")
        shutil.copy(PROGRAMS / ("init-arm64" if arm64 else "init-x86"), root / "init")
        add_modules(root, self.kernel, kernel_dir)
        pack(root, folder / "initramfs")

        image, options = kernel_dir / "vmlinuz", [*KERNEL_OPTIONS, "--", *parameters]
        if arm64:
            boot_arm64(folder, self.model, image, options)
        else:
            bochs.boot(folder, self.model, PROGRAMS / "boot-sector", image, options, TIMEOUT_S)
        return (folder / "console").read_text(errors="replace")
