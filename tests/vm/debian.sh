# SPDX-License-Identifier: GPL-2.0-or-later
# Finds and unpacks Debian 12's kernel packages. Nothing is ever installed.
# shellcheck shell=bash disable=SC2154

apt_options=()

host_is_debian_12() {
	grep -qx 'VERSION_CODENAME=bookworm' /etc/os-release
}

# The mirror that the user names, or else the one that debootstrap would take.
debian_mirror() {
	if [[ ${PINNA_DEBIAN_MIRROR:-} ]]; then
		echo "${PINNA_DEBIAN_MIRROR%/}"
	else
		"$top/scripts/install-packages" foreign
		sed -n 's/^DEF_MIRROR="\(.*\)"$/\1/p' "$(command -v debootstrap)"
	fi
}

# Gives apt sources and lists of its own in the cache, which needs no root.
use_private_lists() {
	local dir=$cache/apt key=/usr/share/keyrings/debian-archive-keyring.gpg mirror

	mirror=$(debian_mirror)
	[[ $mirror ]] || die "no Debian mirror is known: set PINNA_DEBIAN_MIRROR to the URL of one"
	say "reading Debian 12's package lists from $mirror into $dir"
	mkdir -p "$dir"/{lists/partial,archives/partial,empty}
	: >"$dir/status"
	cat >"$dir/sources.list" <<-EOF
		deb [arch=amd64 signed-by=$key] $mirror bookworm main
		deb [arch=amd64 signed-by=$key] $mirror-security bookworm-security main
	EOF
	apt_options=(
		-o "Dir::Etc::SourceList=$dir/sources.list" -o "Dir::Etc::SourceParts=$dir/empty"
		-o "Dir::State::Lists=$dir/lists" -o "Dir::State::Status=$dir/status"
		-o "Dir::Cache=$dir" -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)"
	)
	apt-get "${apt_options[@]}" -qq update >&2 ||
		die "$mirror: cannot read the package lists; check the network or set PINNA_DEBIAN_MIRROR"
}

# field PACKAGE NAME: a field of the version that apt would choose
field() {
	{ apt-cache "${apt_options[@]}" --no-all-versions show "$1" 2>/dev/null || true; } |
		sed -n "s/^$2: //p"
}

# dependency PACKAGE PATTERN: the package's first dependency that matches
dependency() {
	field "$1" Depends | tr -s ',| ' '\n' | grep -m1 "^$2" ||
		die "$1: apt knows no such package, or it needs no $2*; run apt-get update"
}

# choose_lists PACKAGE: the machine's own lists will do if they offer it
choose_lists() {
	command -v apt-get >/dev/null || die "the test kernels are fetched with apt-get, which is not here"
	if [[ ${PINNA_DEBIAN_MIRROR:-} ]] || ! host_is_debian_12 || [[ ! $(field "$1" Version) ]]; then
		use_private_lists
	fi
}

# A package's version, in characters that Kbuild accepts in a path
version_of() {
	field "$1" Version | tr -c 'A-Za-z0-9.\n-' _
}

# contents PACKAGE: its files, as a tar stream
contents() {
	local deb
	deb=$cache/debs/$1_$(field "$1" Version)_$(field "$1" Architecture).deb

	mkdir -p "$cache/debs"
	if ! dpkg-deb --info "$deb" &>/dev/null || [[ $(stat -c %s "$deb") != "$(field "$1" Size)" ]]; then
		say "downloading $1"
		(cd "$cache/debs" &&
			apt-get "${apt_options[@]}" -o "APT::Sandbox::User=$(id -un)" -qq download "$1" >&2) ||
			die "$1: the download failed; run apt-get update and try again"
	fi
	dpkg-deb --fsys-tarfile "$deb"
	rm "$deb"
}
