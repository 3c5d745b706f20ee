# SPDX-License-Identifier: GPL-2.0-or-later
# Runs commands inside a stack of layers. Each layer is a directory that holds its files in
# private/tree, out of reach of this machine's users, and as a file system in "image".
# shellcheck shell=bash disable=SC2154,SC2034

systems=$cache/systems

# become_root ARGUMENT...: starts the script again through sudo, with the same cache
become_root() {
	local name settings=()

	((EUID)) || return 0
	command -v sudo >/dev/null || die "making a test system needs root, and there is no sudo here"
	mkdir -p "$cache"
	for name in PINNA_DEBIAN_MIRROR PINNA_INSTALL http_proxy https_proxy; do
		[[ ! ${!name:-} ]] || settings+=("$name=${!name}")
	done
	exec sudo env XDG_CACHE_HOME="${cache%/*}" "${settings[@]}" "$0" "$@"
}

mount_devices() {
	local name

	mount -t tmpfs -o mode=755 dev "$1"
	for name in null zero full random urandom tty; do
		cp -a "/dev/$name" "$1"
	done
	mkdir -m 1777 "$1/shm"
	mkdir "$1/pts"
	mount -t devpts -o newinstance,ptmxmode=666 devpts "$1/pts"
	ln -s pts/ptmx /proc/self/fd "$1"
	ln -s fd/0 "$1/stdin"
	ln -s fd/1 "$1/stdout"
	ln -s fd/2 "$1/stderr"
}

# The half of "inside" that runs in the new namespaces
mount_and_run() {
	local private=$1/private lower=${2//://private/tree:}/private/tree
	local root=$1/private/root source target options

	shift 2
	mount -t overlay overlay "$root" \
		-o "lowerdir=$lower,upperdir=$private/tree,workdir=$private/work,redirect_dir=on,index=off,metacopy=off"
	mount -t proc -o ro proc "$root/proc"
	mount_devices "$root/dev"
	while [[ $1 == --bind ]]; do
		source=$2 target=$root$3 options=$4
		[[ -d $target ]] || install -d -o "$(stat -c %u "$source")" "$target"
		mount --bind -o "$options" "$source" "$target"
		shift 4
	done
	setpriv --bounding-set -sys_module,-sys_boot --inh-caps -all chroot "$root" \
		env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin HOME=/root LC_ALL=C.UTF-8 \
		DEBIAN_FRONTEND=noninteractive SYSTEMD_IN_CHROOT=1 INITRD=No \
		${http_proxy:+"http_proxy=$http_proxy"} ${https_proxy:+"https_proxy=$https_proxy"} "$@"
}

# inside LAYER STACK [--bind SOURCE TARGET ro|rw]... COMMAND...
# STACK is the layers below, from the top, with colons between; changes go into LAYER. COMMAND
# runs as root, without the right to load a module or a kernel, and without this machine's
# /sys, /dev and /run. Its mounts and processes end with it.
inside() {
	[[ $1 != *[,:]* ]] || die "$1: a layer's path can hold no comma or colon; choose another"
	install -d -m 700 "$1/private"
	install -d -m 755 "$1"/private/{tree,work,root}
	unshare --mount --pid --fork --kill-child bash -euc \
		"$(declare -f mount_devices mount_and_run); mount_and_run \"\$@\"; exit" inside "$@"
}

# pack LAYER: makes the image that a guest mounts
pack() {
	mkfs.erofs --quiet "$1/image" "$1/private/tree"
	chmod 644 "$1/image"
}
