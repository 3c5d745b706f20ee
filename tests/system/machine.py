# SPDX-License-Identifier: GPL-2.0-or-later
"""A copy of a test system, to enter or to boot."""

from __future__ import annotations

import contextlib
import os
import pathlib
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence

from guest import Guest, RigError

HERE = pathlib.Path(__file__).resolve().parent
TOP = HERE.parent.parent
BUILD = pathlib.Path(os.environ.get("PINNA_BUILD", TOP / "build")).resolve()
SYSTEMS = ["12", "13", "testing"]
SERVERS = ["pipewire", "pulseaudio", "alsa"]
# Those that the suites run on
CHOSEN_SYSTEMS = os.environ.get("PINNA_SYSTEMS", "").split() or SYSTEMS
CHECKOUT = "/home/listener/checkout"


def run(*command: object, cwd: pathlib.Path | None = None) -> str:
    """Runs a command that must succeed, and returns all that it printed."""
    done = subprocess.run([str(word) for word in command], cwd=cwd, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          errors="replace")
    if done.returncode:
        raise RigError(f"{command[0]} failed:\n{done.stdout[-8000:]}")
    return done.stdout


class System:
    """The copy lies in folder. Calling it runs a shell command as root, without booting."""

    def __init__(self, name: str, layer: str, folder: pathlib.Path) -> None:
        stack = subprocess.run([HERE / "layer", name, layer], stdout=subprocess.PIPE, text=True)
        if stack.returncode:
            raise RigError(f"Debian {name} could not be made")
        self.name, self.folder = name, folder
        self.layers = [pathlib.Path(path) for path in stack.stdout.strip().split(":")]
        self.options = ["--system", name, "--layer", layer, "--keep", folder]
        self.changed = False
        # The directories of its kernels, named for their releases, the oldest first
        self.kernels = sorted((path for layer in self.layers for path in layer.glob("boot/*")),
                              key=lambda path: [int(n) for n in re.findall(r"\d+", path.name)])

    def __enter__(self) -> System:
        return self

    def __exit__(self, *error: object) -> None:
        if (self.folder / "private").exists():
            run(HERE / "enter", *self.options, "--remove")
        (self.folder / "disk").unlink(missing_ok=True)

    def enter(self, *arguments: object) -> str:
        """tests/system/enter on this copy. What earlier boots have written is forgotten."""
        self.changed = True
        (self.folder / "disk").unlink(missing_ok=True)
        return run(HERE / "enter", *self.options, *arguments)

    def __call__(self, script: str) -> str:
        return self.enter("--root", "--", "sh", "-ec", script)

    def type(self, command: str, *options: object) -> str:
        """Runs a documented command as its reader would: as a user, in a clone."""
        # The running kernel is the host's, for which this system has no headers.
        return self.enter(*options, "--", "env", f"KVERSION={self.kernels[0].name}",
                          "sh", "-ec", command)

    def disks(self) -> list[pathlib.Path]:
        """The writable one, and then the layers from the top down."""
        disk = self.folder / "disk"
        layers = [self.folder] * self.changed + self.layers
        if not disk.exists():
            if self.changed:
                run(HERE / "enter", *self.options, "--pack")
            run("/sbin/mke2fs", "-qF", "-t", "ext4", "-E", "lazy_journal_init=1", disk, "8G")
        return [disk] + [layer / "image" for layer in layers]

    def make_initramfs(self, kernel: pathlib.Path) -> None:
        tree = self.folder / "initramfs.d"
        shutil.copytree(kernel, tree, ignore=shutil.ignore_patterns("vmlinuz"))
        shutil.copytree(HERE / "inside", tree / "inside")
        (tree / "bin").mkdir()
        shutil.copy("/bin/busybox", tree / "bin")
        (tree / "init").symlink_to("inside/init")
        run("sh", "-c", "find . | cpio --quiet -o -H newc -R 0:0 >../initramfs", cwd=tree)
        shutil.rmtree(tree)

    @contextlib.contextmanager
    def boot(self, kernel: int = 0, shares: Sequence[tuple[pathlib.Path, bool]] = (),
             steady: bool = False, qemu: Sequence[str] = ()) -> Iterator[Guest]:
        """Boots one of self.kernels, and shuts it down in order. Guest explains the rest."""
        self.make_initramfs(self.kernels[kernel])
        guest = Guest(self.folder, self.kernels[kernel] / "vmlinuz", self.disks(), shares, steady,
                      qemu)
        try:
            guest.wait_for_boot()
            yield guest
            guest.power_off()
        finally:
            guest.close()
