# SPDX-License-Identifier: GPL-2.0-or-later
"""Boots an x86-64 kernel in Bochs, which unlike QEMU can emulate AVX-512."""

import lzma
import os
import pathlib
import struct
import subprocess

SECTOR_BYTES = 512
HEADS, TRACK_SECTORS = 16, 63
MEMORY_BYTES = 256 << 20
PT_LOAD, PT_NOTE = 1, 4

# The guest's time is its count of instructions, and so is its time stamp counter.
INSTRUCTIONS_PER_S = 100_000_000

KERNEL_OPTIONS = [
    "console=ttyS0,115200",
    "reboot=triple",
    # Bochs 2.7 gives wrong sizes for XSAVE's compact form and for protection keys.
    "clearcpuid=xsaves,xsavec,pku",
    # The models claim the frequency of the real processor.
    f"tsc_early_khz={INSTRUCTIONS_PER_S // 1000}",
]

SETTINGS = """
megs: {megabytes}
cpu: model={model}, ips={ips}, reset_on_triple_fault=0
clock: sync=none
romimage: file=$BXSHARE/BIOS-bochs-latest, options=fastboot
vgaromimage: file=$BXSHARE/VGABIOS-lgpl-latest
ata0-master: type=disk, path=disk, mode=flat, cylinders={cylinders}, heads={heads}, spt={spt}
boot: disk
com1: enabled=1, mode=file, dev=console
display_library: term
sound: driver=dummy
speaker: enabled=0
log: bochs.log
panic: action=fatal
"""


def unpack_kernel(bzimage: bytes) -> bytes:
    """The ELF file within; Linux's Documentation/arch/x86/boot.rst has the offsets."""
    offset, length = struct.unpack_from("<II", bzimage, 0x248)
    start = (bzimage[0x1F1] + 1) * SECTOR_BYTES + offset
    # The last four bytes are the unpacked size.
    packed = bzimage[start:start + length - 4]
    if packed.startswith(b"\xfd7zXZ"):
        return lzma.decompress(packed)
    return subprocess.run(["zstd", "-d"], input=packed, stdout=subprocess.PIPE, check=True).stdout


def segments(elf: bytes, wanted: int) -> list[tuple[int, bytes]]:
    """The physical address and the content of each segment of a type."""
    table, size, count = struct.unpack_from("<Q14xHH", elf, 32)
    headers = (struct.unpack_from("<I4xQ8xQQQ", elf, table + i * size) for i in range(count))
    return [(address, elf[offset:offset + stored].ljust(length, b"\0"))
            for kind, offset, address, stored, length in headers if kind == wanted]


def pvh_entry(elf: bytes) -> int:
    """The address in the note XEN_ELFNOTE_PHYS32_ENTRY."""
    notes = b"".join(content for _, content in segments(elf, PT_NOTE))
    kind_and_owner = struct.pack("<I4s", 18, b"Xen")
    return struct.unpack_from("<I", notes, notes.index(kind_and_owner) + len(kind_and_owner))[0]


class Memory:
    """A stretch of the guest's memory, as the boot sector will leave it."""

    def __init__(self, pieces: list[tuple[int, bytes]]) -> None:
        self.address = min(address for address, _ in pieces)
        self.content = bytearray()
        for address, content in sorted(pieces):
            self.content += bytes(address - self.end) + content

    @property
    def end(self) -> int:
        return self.address + len(self.content)

    def append(self, content: bytes, alignment: int = 4096) -> int:
        self.content += bytes(-self.end % alignment) + content
        return self.end - len(content)


def add_start_info(memory: Memory, initramfs: bytes, command_line: str) -> int:
    """Version 1 of struct hvm_start_info and all that it points to; returns its address."""
    # The BIOS keeps its tables at the top of the first 640 KiB, and of all memory.
    ram = [(0, 0x9F000), (1 << 20, MEMORY_BYTES - (2 << 20))]
    # The kernel takes what follows it as its own, up to the end of a large page.
    initramfs_at = memory.append(initramfs, 2 << 20)
    modules_at = memory.append(struct.pack("<QQ16x", initramfs_at, len(initramfs)))
    command_line_at = memory.append(command_line.encode() + b"\0")
    ram_at = memory.append(b"".join(struct.pack("<QQI4x", *region, 1) for region in ram))
    return memory.append(struct.pack("<II4xIQQ8xQI4x", 0x336EC578, 1, 1, modules_at,
                                     command_line_at, ram_at, len(ram)))


def make_disk(boot_sector: bytes, bzimage: bytes, initramfs: bytes, command_line: str) -> bytes:
    elf = unpack_kernel(bzimage)
    memory = Memory(segments(elf, PT_LOAD))
    start_info = add_start_info(memory, initramfs, command_line)
    numbers = struct.pack("<4I", memory.address, memory.end, start_info, pvh_entry(elf))
    return boot_sector[:-2 - len(numbers)] + numbers + boot_sector[-2:] + memory.content


def boot(folder: pathlib.Path, model: str, boot_sector: pathlib.Path, kernel: pathlib.Path,
         options: list[str], timeout_s: int) -> None:
    """Runs folder/initramfs until the machine restarts, and leaves folder/console."""
    disk = make_disk(boot_sector.read_bytes(), kernel.read_bytes(),
                     (folder / "initramfs").read_bytes(), " ".join(KERNEL_OPTIONS + options))
    cylinder_bytes = HEADS * TRACK_SECTORS * SECTOR_BYTES
    cylinders = len(disk) // cylinder_bytes + 1
    (folder / "disk").write_bytes(disk.ljust(cylinders * cylinder_bytes, b"\0"))
    (folder / "bochsrc").write_text(SETTINGS.format(
        megabytes=MEMORY_BYTES >> 20, model=model, ips=INSTRUCTIONS_PER_S, cylinders=cylinders,
        heads=HEADS, spt=TRACK_SECTORS))
    # Debian's Bochs starts in its debugger. Its status is 1 however it ends.
    (folder / "debugger").write_text("continue\nquit\n")
    with open(folder / "emulator.log", "wb") as log:
        subprocess.run(["bochs", "-q", "-f", "bochsrc", "-rc", "debugger"], cwd=folder,
                       env={**os.environ, "TERM": "dumb"}, stdin=subprocess.DEVNULL, stdout=log,
                       stderr=log, timeout=timeout_s, check=False)
    (folder / "disk").unlink()
