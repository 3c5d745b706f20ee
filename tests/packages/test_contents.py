# SPDX-License-Identifier: GPL-2.0-or-later
"""The Debian, RPM and Arch packages hold the same files, and their programs work."""

import re
import subprocess

import numpy as np
import pytest
import soundfile

import formats
from formats import BUILD, NAMES, RELEASE, output
from support import TOP, noise

each_format = pytest.mark.parametrize("kind", formats.PATTERNS)
each_package = pytest.mark.parametrize("name", NAMES)

# Where a distribution has a place of its own for a file, and the usual place.
MOVED = {
    "deb": {"/usr/share/zsh/vendor-completions/_pinna": "/usr/share/zsh/site-functions/_pinna",
            # Debian 12 only
            "/lib/systemd/system/pinna-server.service":
                "/usr/lib/systemd/system/pinna-server.service"},
    "rpm": {"/usr/lib/alsa/init/postinit/pinna.conf": "/usr/share/alsa/init/postinit/pinna.conf"},
    "arch": {},
}

# What each package must have for its distribution's sake alone.
PAPERS = {
    "deb": ["/usr/share/doc/{}/copyright", "/usr/share/doc/{}/changelog.gz"],
    "rpm": ["/usr/share/licenses/{}/LICENSE"],
    "arch": ["/usr/share/licenses/{}/LICENSE"],
}

# Arch's package for each library that is not named as pkg-config names it.
ARCH_NAMES = {"alsa": "alsa-lib", "fftw3": "fftw", "fftw3f": "fftw", "libcurl": "curl",
              "sndfile": "libsndfile", "soxr": "libsoxr", "sqlite3": "sqlite"}


def comparable(kind, name):
    """The programs were built with different flags, so they are compared by what they do."""
    files = {MOVED[kind].get(path, path): file for path, file in formats.files(kind, name).items()}
    for path in PAPERS[kind]:
        del files[path.format(name)]
    return {path: file._replace(data=file.data[:4]) if path.startswith("/usr/bin/") else file
            for path, file in files.items()}


def unpack_program(kind, name, folder):
    path = folder / f"{name}-{kind}"
    path.write_bytes(formats.files(kind, name)[f"/usr/bin/{name}"].data)
    path.chmod(0o755)
    return path


def libraries(variable):
    return set(output("make", "-s", "-C", TOP, f"--eval=names: ; @echo $({variable})",
                      "names").split())


@each_package
@pytest.mark.parametrize("kind", ["rpm", "arch"])
def test_same_files_as_debian(kind, name):
    ours, debian = comparable(kind, name), comparable("deb", name)
    assert debian and sorted(ours) == sorted(debian)
    assert [path for path in ours if ours[path] != debian[path]] == []


def test_module_sources_are_whole():
    sources = [TOP / "Kbuild", TOP / "VERSION", TOP / "dkms.conf",
               *(TOP / "include").rglob("*.h"), *(TOP / "kernel").rglob("*.[ch]")]
    assert comparable("deb", "pinna-dkms") == {
        f"/usr/src/pinna-{RELEASE}/{path.relative_to(TOP)}": (0o644, path.read_bytes())
        for path in sources}


@each_format
def test_versions_agree(kind):
    assert {formats.version(kind, name) for name in NAMES} == {RELEASE}
    assert any(re.match(rf"pinna-dkms[ (]*= ?{re.escape(RELEASE)}\b", need)
               for need in formats.dependencies(kind, "pinna"))


@pytest.mark.parametrize("kind, head", [("deb", "libmysofa1"), ("rpm", "mysofa"),
                                        ("arch", "libmysofa")])
def test_head_voices_and_dkms_come_along(kind, head):
    assert {head, "alsa-utils"} <= set(formats.dependencies(kind, "pinna"))
    assert "dkms" in [need.split()[0] for need in formats.dependencies(kind, "pinna-dkms")]


def test_every_library_of_the_makefile_is_a_dependency():
    helper, server, panel = (libraries(f"{name}_libs") for name in ("helper", "server", "panel"))
    wanted = output("rpmspec", "-q", "--buildrequires", TOP / "packaging/rpm/pinna.spec")
    assert set(re.findall(r"pkgconfig\((.*)\)", wanted)) == helper | server | panel
    for name, used in ("pinna", helper), ("pinna-server", server):
        packages = {ARCH_NAMES.get(library, library) for library in used}
        assert packages <= set(formats.dependencies("arch", name))
        assert packages <= set(formats.arch_field(name, "makedepend"))


def test_arch_server_depends_on_what_it_borrows_from_the_helper(tmp_path):
    """Unlike dpkg and rpm, makepkg does not work this out."""
    needed = output("readelf", "--dynamic", unpack_program("arch", "pinna-server", tmp_path))
    for library in libraries("helper_libs"):
        if f"[lib{output('pkg-config', '--libs-only-l', library).split()[0][2:]}.so" in needed:
            assert ARCH_NAMES.get(library, library) in formats.dependencies("arch", "pinna-server")


def test_edits_to_the_alsa_names_survive_an_upgrade():
    path = "/etc/alsa/conf.d/50-pinna.conf"
    assert output("dpkg-deb", "-I", formats.archive("deb", "pinna"), "conffiles").split() == [path]
    assert output("rpm", "-qpc", formats.archive("rpm", "pinna")).split() == [path]
    assert formats.arch_field("pinna", "backup") == [path[1:]]


@each_format
@pytest.mark.parametrize("name", ["pinna", "pinna-server"])
def test_programs_run_and_are_hardened(kind, name, tmp_path):
    program = unpack_program(kind, name, tmp_path)
    assert name in output(program, "--help")
    elf = output("readelf", "-W", "--dynamic", "--dyn-syms", program)
    assert re.search(r"Flags: NOW PIE", elf) and "__stack_chk_fail" in elf and "printf_chk" in elf


@pytest.mark.parametrize("kind", ["rpm", "arch"])
def test_link_time_optimisation_changes_no_sample(kind, tmp_path):
    soundfile.write(tmp_path / "in.wav", noise(12000, 6, peak=0.1), 48000, "PCM_32")
    heard = []
    for each in "deb", kind:
        output(unpack_program(each, "pinna", tmp_path), "render", "--bits", "32", "in.wav",
               f"{each}.wav", cwd=tmp_path)
        heard.append(soundfile.read(tmp_path / f"{each}.wav", dtype="int32")[0])
    assert np.abs(heard[0]).max() > 2**24 and np.array_equal(*heard)


@each_format
def test_build_has_no_warning(kind):
    log = (BUILD / "results" / f"{kind}.log").read_text()
    assert "helper/cli/main.c" in log
    expected = ["==> WARNING: Skipping dependency checks."] if kind == "arch" else []
    assert re.findall(r"^(?:.*warning:|W: ).*", log, re.M | re.I) == expected


def test_rpmlint_has_no_error():
    packages = [*(formats.archive("rpm", name) for name in NAMES), *BUILD.glob("rpm/SRPMS/*")]
    result = subprocess.run(["rpmlint", "-r", TOP / "packaging/rpm/pinna.rpmlintrc", *packages],
                            capture_output=True, text=True)
    assert re.search(r"\b4 packages .* 0 errors", result.stdout), result.stdout + result.stderr
