# SPDX-License-Identifier: GPL-2.0-or-later
"""A copy of the clean Debian root, to enter or to boot with systemd."""

import contextlib
import json
import lzma
import os
import pathlib
import shlex
import shutil
import socket
import subprocess
import time

from support import TOP

HERE = TOP / "tests" / "install"
CHECKOUT = "/tmp/checkout"
END = b"\nend of command, status "

SHELL_UNIT = """[Unit]
After=basic.target
[Service]
Environment=HOME=/root
ExecStart=/bin/sh -c 'exec <>/dev/ttyS1 >&0 2>&0; stty raw -echo; echo ready; cat | bash'
"""
# So that the documented commands need no answers, and keep to the kernel under test
UNATTENDED = {
    "etc/hosts": f"127.0.0.1 localhost {socket.gethostname()}\n",
    "etc/apt/apt.conf.d/tests": 'APT::Get::Assume-Yes "1";\nAPT::Install-Recommends "0";\n',
    "etc/sudoers.d/tests": 'Defaults env_keep += "KVERSION INITRD DEBIAN_FRONTEND http_proxy"\n'
                           'Defaults env_keep += "SYSTEMD_IN_CHROOT"\n'
                           "listener ALL=(ALL) NOPASSWD: ALL\n",
}
INIT = """#!/bin/busybox sh
for module in /*.ko; do /bin/busybox insmod $module; done
/bin/busybox mount -t devtmpfs dev /dev
until /bin/busybox mount -t ext4 /dev/vda /new; do /bin/busybox sleep 0.2; done
exec /bin/busybox switch_root /new /sbin/init
"""


def run(*command, **options):
    result = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, text=True,
                            stderr=subprocess.STDOUT, timeout=1800, **options)
    assert result.returncode == 0, result.stdout
    return result.stdout


class Root:
    """Calling it runs a shell command inside, which must succeed."""

    def __init__(self, folder):
        clean = subprocess.check_output([HERE / "root"], text=True).strip()
        self.folder, self.path = folder, folder / "root"
        run("cp", "-a", "--reflink=auto", clean, self.path)
        self.kernels = {".".join(path.name.split(".")[:2]): path.name
                        for path in (self.path / "lib/modules").iterdir()}
        for name, text in UNATTENDED.items():
            (self.path / name).parent.mkdir(exist_ok=True)
            (self.path / name).write_text(text)
        self("apt-get -q update; apt-get -q install sudo")

    def __call__(self, script):
        return run(HERE / "enter", self.path, "sh", "-ec", script)

    def type(self, command, kernel=None):
        """Runs a documented command as its reader would: as a user, in the checkout."""
        # The running kernel is the host's, for which this root has no headers.
        release = f"KVERSION={self.kernels[kernel]}" if kernel else ""
        return self("setpriv --reuid listener --regid listener --init-groups "
                    f"env -C {CHECKOUT} HOME=/home/listener {release} sh -c {shlex.quote(command)}")

    def traces(self):
        """Every path named for Pinna, and every module index that knows it."""
        return self("find / -xdev -iname '*pinna*' -not -name '*.sofa' -not -path '/tmp/*'; "
                    "grep -l 'snd.pinna' /lib/modules/*/modules.* || true").split()

    def make_disk(self):
        units = self.path / "etc/systemd/system"
        (units / "shell.service").write_text(SHELL_UNIT)
        run("mke2fs", "-qF", "-t", "ext4", "-d", self.path, self.folder / "disk", "3G")

    def make_initramfs(self, release):
        tree = self.folder / release
        for name in "bin", "dev", "new":
            (tree / name).mkdir(parents=True, exist_ok=True)
        shutil.copy("/bin/busybox", tree / "bin")
        (tree / "init").write_text(INIT)
        (tree / "init").chmod(0o755)
        lines = self(f"modprobe -S {release} -aD virtio_pci virtio_blk ext4").splitlines()
        files = dict.fromkeys(line.split()[1] for line in lines if line.startswith("insmod"))
        for number, file in enumerate(files):
            data = (self.path / file[1:]).read_bytes()
            (tree / f"{number:02}.ko").write_bytes(
                lzma.decompress(data) if file.endswith(".xz") else data)
        run("sh", "-c", "find . | cpio --quiet -o -H newc >../initramfs", cwd=tree)

    @contextlib.contextmanager
    def boot(self, kernel):
        """Boots the disk, and shuts it down in order. HDA's sound lands in heard.wav."""
        release = self.kernels[kernel]
        self.make_initramfs(release)
        guest = Guest(self.folder, self.path / f"boot/vmlinuz-{release}")
        try:
            guest.wait_for_boot()
            yield guest
            guest.power_off()
        finally:
            guest.qemu.kill()
            guest.qemu.wait()


class Guest:
    """Calling it runs a shell command as root, which must succeed."""

    def __init__(self, folder, kernel):
        self.console = pathlib.Path(folder, "console")
        (self.shell, far_shell), (self.monitor, far_monitor) = (socket.socketpair() for _ in "ab")
        fds = far_shell.fileno(), far_monitor.fileno()
        self.shell.settimeout(300)
        kvm = os.environ.get("PINNA_ACCEL") == "kvm"
        with far_shell, far_monitor:
            self.qemu = subprocess.Popen([
                "qemu-system-x86_64", "-nodefaults", "-display", "none", "-no-reboot",
                "-accel", "kvm" if kvm else "tcg", "-cpu", "host" if kvm else "max,la57=off",
                "-m", "1024", "-kernel", kernel, "-initrd", "initramfs", "-append",
                "console=ttyS0 loglevel=5 panic=-1 mitigations=off no_timer_check apparmor=0 "
                "cryptomgr.notests systemd.unit=basic.target systemd.wants=shell.service",
                "-drive", "file=disk,format=raw,if=virtio,cache=unsafe",
                "-serial", "file:console",
                "-chardev", f"socket,id=shell,fd={fds[0]}", "-serial", "chardev:shell",
                "-chardev", f"socket,id=monitor,fd={fds[1]}", "-mon", "monitor",
                "-audiodev", "wav,id=hda,path=heard.wav,out.frequency=48000",
                "-device", "intel-hda", "-device", "hda-output,audiodev=hda,use-timer=off",
                "-audiodev", "wav,id=usb,path=heard-usb.wav,out.frequency=48000",
                "-device", "qemu-xhci"], cwd=folder, pass_fds=fds, stdin=subprocess.DEVNULL)

    def read_until(self, marker):
        data = b""
        while not data.endswith(marker):
            byte = self.shell.recv(1)
            assert byte, self.console.read_text(errors="replace")
            data += byte
        return data[:-len(marker)].decode(errors="replace")

    def __call__(self, script):
        self.shell.sendall(b"(set -e; %s) </dev/null; printf '%s%%d\\n' $?\n"
                           % (script.encode(), END))
        output = self.read_until(END)
        assert self.read_until(b"\n") == "0", output
        return output

    def wait_for_boot(self):
        self.read_until(b"ready\n")
        self.settle()

    def settle(self):
        """Waits until udev and the units that it has started are done."""
        self("udevadm settle; while systemctl list-jobs | grep -q pinna; do sleep 0.2; done")

    def status_when(self, condition):
        deadline = time.monotonic() + 90
        while not condition(status := json.loads(self("pinna status --json"))):
            assert time.monotonic() < deadline, (status, self("journalctl -b -n 40 | cat"))
            time.sleep(0.5)
        return status

    def plug_usb(self):
        self.monitor.sendall(b"device_add usb-audio,id=dac,audiodev=usb\n")
        self("timeout 90 sh -c 'until [ -e /proc/asound/Audio ]; do sleep 0.2; done'")
        self.settle()

    def unplug_usb(self):
        self.monitor.sendall(b"device_del dac\n")
        self("timeout 90 sh -c 'while [ -e /proc/asound/Audio ]; do sleep 0.2; done'")
        self.settle()

    def power_off(self):
        assert "Call Trace" not in self("dmesg -l emerg,alert,crit,err,warn")
        self.shell.sendall(b"systemctl poweroff\n")
        self.qemu.wait(120)
