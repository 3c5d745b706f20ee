# SPDX-License-Identifier: GPL-2.0-or-later
"""Reading the packages that tests/packages/build has left in the build directory."""

import gzip
import io
import os
import pathlib
import re
import subprocess
import tarfile
import typing

from support import TOP

BUILD = pathlib.Path(os.environ.get("PINNA_BUILD", TOP / "build"))
RELEASE = (TOP / "VERSION").read_text().strip()
NAMES = "pinna", "pinna-dkms", "pinna-panel", "pinna-server"
PATTERNS = {"deb": "{}_*.deb", "rpm": "{}-[0-9]*.rpm", "arch": "{}-[0-9]*.pkg.tar.zst"}

# What the packaging tools add for themselves
BOOKKEEPING = {"deb": "", "rpm": r"/usr/lib/\.build-id/\w\w/\w+", "arch": r"/\.[A-Z]+"}


class File(typing.NamedTuple):
    mode: int
    data: bytes


def output(*command, **options):
    result = subprocess.run(command, capture_output=True, **{"text": True, **options})
    assert result.returncode == 0, (result.stdout, result.stderr)
    return result.stdout


def archive(kind, name):
    [path] = BUILD.glob(PATTERNS[kind].format(name))
    return path


def files(kind, name):
    """The package's files by their absolute paths, with manual pages unpacked."""
    path = archive(kind, name)
    command = ["dpkg-deb", "--fsys-tarfile", path] if kind == "deb" else [
        "bsdtar", "-cf-", f"@{path}"]
    found = {}
    with tarfile.open(fileobj=io.BytesIO(output(*command, text=False))) as tar:
        for member in tar:
            place = os.path.normpath("/" + member.name)
            assert (member.uid, member.gid) == (0, 0), place
            if member.isdir() or re.fullmatch(BOOKKEEPING[kind], place):
                continue
            assert member.isfile(), place
            data = tar.extractfile(member).read()
            if re.fullmatch(r"/usr/share/man/.*\.gz", place):
                place, data = place.removesuffix(".gz"), gzip.decompress(data)
            found[place] = File(member.mode, data)
    return found


def arch_field(name, field):
    info = output("bsdtar", "-xOf", archive("arch", name), ".PKGINFO")
    return re.findall(rf"^{field} = (.*)", info, re.M)


def version(kind, name):
    """Without the packaging's own release number."""
    if kind == "arch":
        return arch_field(name, "pkgver")[0].rpartition("-")[0]
    if kind == "rpm":
        return output("rpm", "-qp", "--qf", "%{version}", archive(kind, name))
    return output("dpkg-deb", "-f", archive(kind, name), "Version").strip()


def dependencies(kind, name):
    if kind == "arch":
        return arch_field(name, "depend")
    if kind == "rpm":
        return output("rpm", "-qp", "--requires", archive(kind, name)).splitlines()
    return output("dpkg-deb", "-f", archive(kind, name), "Depends").strip().split(", ")
