# SPDX-License-Identifier: GPL-2.0-or-later
# What the project's host-side scripts share.
# shellcheck shell=bash disable=SC2034

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
build=$(realpath -m "${PINNA_BUILD:-$top/build}")
cache=$(realpath -m "${XDG_CACHE_HOME:-$HOME/.cache}/pinna")
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die() {
	say "$@"
	exit "${failure_status:-1}"
}

# Prints the comment that opens the script, less its first two lines.
print_help() {
	sed -n '3,/^[^#]/s/^# \?//p' "$0"
}

usage_error() {
	failure_status=2 die "$1; see --help"
}

# Gives each option to the script's set_flag NAME, or if that fails to its set_option NAME VALUE.
parse_options() {
	while [[ ${1:-} == -* ]]; do
		case $1 in
		--) shift && break ;;
		-h | --help) print_help && exit ;;
		--*=*) set_option "${1%%=*}" "${1#*=}" ;;
		*) set_flag "$1" || {
			(($# > 1)) || usage_error "$1 is unknown or lacks its value"
			set_option "$1" "$2"
			shift
		} ;;
		esac
		shift
	done
	command=("$@")
}

# Keeps a "make -j" above us from reaching the kernel's makefiles.
kbuild() {
	env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL make -s -j"$(nproc)" "$@"
}

# kbuild_modules KDIR DIR [ARGUMENT...]; without BTF, which would need vmlinux
kbuild_modules() {
	kbuild -C "$1" M="$2" CONFIG_DEBUG_INFO_BTF_MODULES= "${@:3}" modules
}

# Runs a package's build, which calls our Makefile anew, without the settings of the make above.
outside_make() {
	env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL -u PINNA_BUILD -u B -u PREFIX -u DESTDIR "$@"
}
