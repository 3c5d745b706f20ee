# SPDX-License-Identifier: GPL-2.0-or-later
# Makes the initramfs of one run, in $run, for the kernel in $kernel_dir.
# shellcheck shell=bash disable=SC2154

# What the first stage loads, and what modprobe can find afterwards
boot_modules=(virtio_pci 9pnet_virtio 9p overlay)
guest_modules=(
	snd-hda-intel snd-hda-codec-generic snd-hwdep snd-pcm snd-hrtimer
	snd-aloop snd-dummy snd-usb-audio xhci-pci autofs4 uhid hid-generic
)

# Prints the files of those modules and of what they need, in loading order.
# Each is uncompressed once, here, because an emulated guest is slow at it.
module_files() {
	local file plain

	{ modprobe -C /dev/null -d "$kernel_dir" -S "$release" -qaD "$@" || true; } |
		awk '$1 == "insmod" && !seen[$2]++ { print $2 }' |
		while read -r file; do
			plain=${file%.xz}
			[[ -e $plain ]] || { xz -dc "$file" >"$plain.$$" && mv "$plain.$$" "$plain"; }
			echo "$plain"
		done
}

# Builds snd-pinna and copies it to $1, safe from a rebuild by another run.
add_pinna() {
	local out=$build/module/$kernel options=()

	[[ $kernel != debug ]] || options=(PINNA_KUNIT=y)
	"$top/scripts/build-module" "$kernel_dir/build" "$out" "${options[@]}" >&2 ||
		die "the module does not build for $release"
	flock "$out.lock" find "$out" -name '*.ko' -exec cp -t "$1" {} +
}

# Prints the directory of the modules of tests/vm/modules, which are kept with the kernel.
test_modules() {
	local dir
	dir=$kernel_dir/test-modules-$(cat "$top"/tests/vm/modules/* | sha256sum | cut -c-12)

	mkdir -p "$dir"
	{
		flock 9
		if [[ ! -e $dir/built ]]; then
			cp "$top"/tests/vm/modules/* "$dir"
			kbuild_modules "$kernel_dir/build" "$dir" >&2
			touch "$dir/built"
		fi
	} 9>"$dir/lock"
	echo "$dir"
}

add_modules() {
	local dir=$1/lib/modules/$release count=10 file deps ours

	mkdir -p "$1/modules" "$dir"/{kernel,extra}
	ours=$(test_modules)
	cp "$ours"/*.ko "$dir/extra"
	for file in $(module_files "${boot_modules[@]}") "$ours/awake.ko"; do
		cp "$file" "$1/modules/$((count++)).ko"
	done
	add_pinna "$dir/extra"
	deps=$(modinfo -F depends "$dir"/extra/*.ko)
	# shellcheck disable=SC2086
	module_files "${guest_modules[@]}" ${deps//,/ } | xargs -r ln -st "$dir/kernel"
	cp "$kernel_dir/lib/modules/$release"/modules.{order,builtin,builtin.modinfo} "$dir"
	depmod -b "$1" "$release"
}

# Prints each NAME=VALUE, quoted so that any POSIX shell reads it.
print_settings() {
	local setting value

	for setting; do
		value=${setting#*=}
		printf "%s='%s'\n" "${setting%%=*}" "${value//\'/\'\\\'\'}"
	done
}

# make_initramfs COMMAND...
make_initramfs() {
	local root=$run/initramfs release
	release=$(<"$kernel_dir/release")

	mkdir -p "$root/bin"
	cp /bin/busybox "$root/bin"
	cp "$top"/tests/vm/{init,session} "$root"
	add_modules "$root"
	print_settings top="$top" build="$build" run="$run" kernel="$kernel" \
		load="$load" record="$record" parameters="$parameters" >"$root/settings"
	printf '%s\n' "${shares[@]}" >"$root/shares"
	echo "exec env -- ${environment[*]@Q} ${*@Q}" >"$root/command"
	(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$run/initramfs.cpio"
}
