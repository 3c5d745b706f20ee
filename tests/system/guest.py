# SPDX-License-Identifier: GPL-2.0-or-later
"""A booted test system: its two shells, its sound cards, and what they have played."""

from __future__ import annotations

import os
import pathlib
import re
import select
import shlex
import socket
import subprocess
import time
import wave
from collections.abc import Callable, Sequence

SETTINGS_FILE = pathlib.Path(__file__).resolve().parent.parent / "vm" / "settings.sh"
SETTINGS = dict(word.split("=", 1) for word in shlex.split(SETTINGS_FILE.read_text(), True))
TROUBLE = re.compile(SETTINGS["trouble"], re.M)
PORTS = ["root", "root.errors", "user", "user.errors", "rig"]
# Follows a command's output on both of its ports, with the exit status in three digits.
END = b"\0\1end of command "
WAV_HEADER_BYTES = 44
# An emulated guest on a busy host needs minutes where a real one needs seconds.
PATIENCE_S = 600
# log_in() starts the console's login; the other masked units would only take time.
KERNEL_OPTIONS = [
    SETTINGS["kernel_options"], SETTINGS["quick_options"],
    "systemd.wants=rig-shell.service systemd.show_status=error",
    *(f"systemd.mask={unit}" for unit in [
        "getty.target", "timers.target", "ldconfig.service", "systemd-binfmt.service",
        "systemd-journal-catalog-update.service", "systemd-hwdb-update.service",
        "e2scrub_reap.service"])]

Reader = Callable[[bytes], object]


class RigError(Exception):
    pass


class TimedOut(RigError):
    pass


class Restarted(Exception):
    """A command has asked for a reboot or a new login, which has ended it."""


def option_text(path: pathlib.Path) -> str:
    return str(path).replace(",", ",,")


class Output:
    """Passes on what a command prints on one port, until its end is marked."""

    def __init__(self, reader: Reader) -> None:
        self.reader, self.held = reader, b""
        self.status: int | None = None

    def add(self, data: bytes) -> None:
        data = self.held + data
        cut = data.find(END)
        if cut < 0:
            cut = data.rfind(END[:1])
            cut = cut if cut >= 0 and END.startswith(data[cut:]) else len(data)
        self.reader(data[:cut])
        self.held = data[cut:]
        if len(self.held) >= len(END) + 3:
            self.status = int(self.held[len(END):][:3])


class Guest:
    """Calling it runs a shell command as root, which must succeed; user() does so as the user.

    Each of shares is a directory of the host's, which the user finds at the same path, and
    whether it can be written. A steady guest has one processor and counts its time in
    instructions, so that a busy host causes no xruns in it. The cards' sound is left in
    folder, as heard.wav and heard-usb.wav, and the kernel's messages as console.
    """

    def __init__(self, folder: pathlib.Path, kernel: pathlib.Path, disks: Sequence[pathlib.Path],
                 shares: Sequence[tuple[pathlib.Path, bool]], steady: bool,
                 more: Sequence[str]) -> None:
        self.folder, self.shares = folder, shares
        self.usb_sound, self.usb_plugged = b"", False
        pairs = {name: socket.socketpair() for name in [*PORTS, "monitor"]}
        self.ports = {name: near for name, (near, _) in pairs.items()}
        arguments = [*self.machine_options(kernel, steady), *self.device_options(disks), *more]
        for name, (_, far) in pairs.items():
            arguments += ["-chardev", f"socket,id={name},fd={far.fileno()}"]
        qemu = subprocess.check_output([SETTINGS_FILE.with_name("qemu")], text=True).strip()
        (folder / "console").write_text("")
        with open(folder / "qemu.log", "w") as log:
            self.qemu = subprocess.Popen(
                [qemu, *arguments], stdin=subprocess.DEVNULL, stdout=log,
                stderr=log, pass_fds=[far.fileno() for _, far in pairs.values()])
        for _, far in pairs.values():
            far.close()

    def machine_options(self, kernel: pathlib.Path, steady: bool) -> list[str]:
        if steady:
            processor = ["-cpu", SETTINGS["emulated_cpu"], "-icount", "shift=0,sleep=on"]
        elif os.environ.get("PINNA_ACCEL") == "kvm":
            processor = ["-accel", "kvm", "-cpu", "host", "-smp", "2"]
        else:
            processor = ["-cpu", SETTINGS["emulated_cpu"], "-smp", "2"]
        return ["-nodefaults", "-display", "none", "-m", "2048", *processor,
                "-kernel", str(kernel), "-initrd", str(self.folder / "initramfs"),
                "-append", " ".join(KERNEL_OPTIONS),
                "-serial", f"file:{self.folder / 'console'}", "-mon", "monitor"]

    def device_options(self, disks: Sequence[pathlib.Path]) -> list[str]:
        folder = option_text(self.folder)
        # On its own timer the codec loses the end of each stream.
        options = ["-audiodev", f"wav,id=hda,path={folder}/hda.part,out.frequency=48000",
                   "-audiodev", f"wav,id=usb,path={folder}/usb.part,out.frequency=48000",
                   "-device", "intel-hda", "-device", "hda-output,audiodev=hda,use-timer=off",
                   "-device", "qemu-xhci", "-device", "virtio-serial"]
        for name in PORTS:
            options += ["-device", f"virtserialport,chardev={name},name={name}"]
        for number, disk in enumerate(disks):
            options += ["-drive", f"file={option_text(disk)},format=raw,if=virtio,cache=unsafe"
                        + ",readonly=on" * (number > 0)]
        for number, (path, writable) in enumerate(self.shares):
            options += ["-virtfs", f"local,mount_tag=share{number},path={option_text(path)},"
                        "security_model=none,multidevs=remap" + ",readonly=on" * (not writable)]
        return options

    def check_health(self) -> None:
        console = (self.folder / "console").read_text(errors="replace")
        if found := TROUBLE.search(console):
            report = console[max(found.start() - 500, 0):found.start() + 6000]
            raise RigError(f"the kernel reported a fault:\n{report}")
        if self.qemu.poll():
            raise RigError(f"QEMU failed:\n{(self.folder / 'qemu.log').read_text()}")

    def receive(self, names: Sequence[str], deadline: float) -> tuple[str, bytes]:
        """The next data from one of those ports."""
        while time.monotonic() < deadline:
            ready = select.select([self.ports[name] for name in names], [], [], 1)[0]
            for name in names:
                if self.ports[name] in ready:
                    try:
                        if data := self.ports[name].recv(65536):
                            return name, data
                    except ConnectionError:
                        pass
                    self.qemu.wait()
                    self.check_health()
                    raise RigError("the guest has shut down")
            self.check_health()
        raise TimedOut(f"no answer in time from the guest's port '{names[0]}'")

    def wait_for_shell(self, shell: str) -> None:
        deadline, data = time.monotonic() + PATIENCE_S, b""
        while not data.endswith(b"ready\n"):
            data += self.receive([shell], deadline)[1]

    def run(self, shell: str, script: str, out: Reader, errors: Reader,
            timeout_s: float = PATIENCE_S) -> int:
        """Has the "root" or the "user" shell run script, and returns its exit status."""
        deadline = time.monotonic() + timeout_s
        mark = "".join(f"\\{byte:03o}" for byte in END) + "%03d"
        self.ports[shell].sendall(os.fsencode(
            f"(set -e; eval {shlex.quote(script)}) </dev/null; status=$?; "
            f"printf '{mark}' $status; printf '{mark}' $status >&2\n"))
        outputs = {shell: Output(out), f"{shell}.errors": Output(errors)}
        while running := [name for name, output in outputs.items() if output.status is None]:
            name, data = self.receive(running + ["rig"] * (shell == "user"), deadline)
            if name == "rig":
                self.serve(data.decode(errors="replace").strip())
            else:
                outputs[name].add(data)
        return outputs[shell].status or 0

    def serve(self, request: str) -> None:
        """Does what the guest's command "rig" has asked for."""
        restarts = {"reboot": self.reboot, "expect-reboot": self.expect_reboot,
                    "log-in-again": self.log_out}
        answer = ""
        if request == "plug-usb" and not self.usb_plugged:
            self.plug_usb()
        elif request == "unplug-usb" and self.usb_plugged:
            self.unplug_usb()
        elif request in restarts:
            restarts[request]()
            self.log_in()
            raise Restarted
        elif request.endswith("plug-usb"):
            answer = f"the USB card is {'in' if self.usb_plugged else 'out'} already"
        else:
            answer = "use plug-usb, unplug-usb, log-in-again, reboot or expect-reboot"
        self.ports["rig"].sendall(f"{answer}\n".encode())

    def output(self, shell: str, script: str) -> str:
        out, errors = bytearray(), bytearray()
        if status := self.run(shell, script, out.extend, errors.extend):
            raise RigError(f"{script}: status {status}\n{(out + errors).decode(errors='replace')}")
        return (out + errors).decode(errors="replace")

    def __call__(self, script: str) -> str:
        return self.output("root", script)

    def user(self, script: str) -> str:
        return self.output("user", script)

    def wait_for_boot(self) -> None:
        self.wait_for_shell("root")
        for number, (path, _) in enumerate(self.shares):
            # bindfs gives the user the files, whoever owns them on the host.
            self(f"""
                source=/run/shares/{number} path={shlex.quote(str(path))}
                mkdir -p $source $source.user "$path"
                mount -t 9p -o trans=virtio,version=9p2000.L,msize=512000 share{number} $source
                bindfs --force-user=listener --force-group=listener --create-as-mounter \\
                    --chown-ignore --chgrp-ignore $source $source.user
                mount --bind $source.user "$path"
                while path=${{path%/*}} && [ "$path" ]; do
                    [[ $(stat -c %A "$path") == *[xt] ]] || chmod o+x "$path"
                done""")
        self.settle()

    def settle(self) -> None:
        """Waits until udev and the units that it has started for Pinna are done."""
        self("udevadm settle --timeout 500; "
             "while systemctl list-jobs | grep -q pinna; do sleep 0.2; done")

    def log_in(self) -> None:
        """On the first console, so logind grants the sound cards and starts the user's units."""
        self("systemctl start getty@tty1")
        self.wait_for_shell("user")
        self.user("systemctl --user is-system-running --wait >/dev/null || true")
        # A sound server takes its time to open the cards.
        self.user("""
            systemctl --user -q is-active pipewire-pulse.socket pulseaudio.socket || exit 0
            pactl info >/dev/null
            for sink in pci $(pgrep -x pipewire >/dev/null || echo Pinna); do
                timeout 60 sh -c "until pactl list short sinks | grep -q $sink; do sleep 0.5; done"
            done 2>/dev/null || true""")

    def log_out(self) -> None:
        """Ends all the user's processes too, which Debian's logind would leave."""
        # The session may be gone, with its console, before systemctl gets to it.
        self("systemctl stop getty@tty1 'session-*.scope' || true; "
             "loginctl terminate-user listener || true; "
             "while [ -e /run/user/1000 ]; do sleep 0.2; done")

    def reboot(self) -> None:
        self.ports["root"].sendall(b"systemctl reboot\n")
        self.wait_for_boot()

    def expect_reboot(self) -> None:
        """Lets the command go on unheard, until it has rebooted the guest itself."""
        self.ports["rig"].sendall(b"\n")
        self.wait_for_boot()

    def plug_usb(self) -> None:
        """QEMU's USB headphones, the card "Audio"."""
        self.ports["monitor"].sendall(b"device_add usb-audio,id=dac,audiodev=usb,port=1\n")
        self.usb_plugged = True
        self("until [ -e /proc/asound/Audio ]; do sleep 0.2; done")
        self.settle()

    def unplug_usb(self) -> None:
        self.ports["monitor"].sendall(b"device_del dac\n")
        self.usb_plugged = False
        self("while [ -e /proc/asound/Audio ]; do sleep 0.2; done")
        self.settle()
        # QEMU begins the file anew at each plugging.
        self.usb_sound += self.take_sound("usb.part")

    def take_sound(self, name: str) -> bytes:
        path = self.folder / name
        data = path.read_bytes()[WAV_HEADER_BYTES:] if path.exists() else b""
        path.unlink(missing_ok=True)
        return data

    def power_off(self) -> None:
        self.ports["root"].sendall(b"systemctl poweroff\n")
        deadline = time.monotonic() + PATIENCE_S
        while self.qemu.poll() is None:
            if time.monotonic() > deadline:
                raise TimedOut("the guest does not shut down")
            self.check_health()
            time.sleep(0.2)
        self.check_health()

    def close(self) -> None:
        self.qemu.terminate()
        self.qemu.wait()
        for port in self.ports.values():
            port.close()
        for name, sound in (("heard.wav", self.take_sound("hda.part")),
                            ("heard-usb.wav", self.usb_sound + self.take_sound("usb.part"))):
            with wave.open(str(self.folder / name), "wb") as file:
                file.setparams((2, 2, 48000, 0, "NONE", ""))
                file.writeframes(sound)
