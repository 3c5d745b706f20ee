# SPDX-License-Identifier: GPL-2.0-or-later
# Unpacks one of Debian's kernels, with its headers and the compiler that built it.
# shellcheck shell=bash disable=SC2154

# Puts a script in the place of each program, which runs it with the libraries that came with it.
# So the tools of one release work on any other, with no chroot and no root.
wrap_programs() {
	local dir=$1 libraries=$1/usr/lib/x86_64-linux-gnu program programs

	mapfile -t programs < <(find "$dir"/usr/{bin,lib/gcc*,lib/linux-kbuild-*,libexec} \
		-type f -perm -u+x -not -name '*.so*' 2>/dev/null)
	for program in "${programs[@]}"; do
		[[ $(head -c4 "$program" | tr -d '\0') == $'\x7fELF' ]] || continue
		mv "$program" "$program.elf"
		cat >"$program" <<-EOF
			#!/bin/sh
			PATH=$dir/usr/bin:\$PATH exec $libraries/ld-linux-x86-64.so.2 \\
				--library-path $libraries --argv0 "\$0" $program.elf "\$@"
		EOF
		chmod +x "$program"
	done
}

# add_compiler DIR ARCHITECTURE KBUILD_PACKAGE
add_compiler() {
	local dir=$1 target=x86_64-linux-gnu gcc package

	gcc=$(sed -n 's/^CONFIG_CC_VERSION_TEXT=".*\(gcc-[0-9]*\) .*/\1/p' "$dir/build/.config")
	package=$gcc
	[[ $2 == amd64 ]] || target=aarch64-linux-gnu package=$gcc-$target
	# shellcheck disable=SC2046
	unpack "$dir" "$package" $(with_dependencies "$package" "$3" | grep -vxF "$package")
	wrap_programs "$dir"
	cat >>"$dir/build/.kernelvariables" <<-EOF
		override CROSS_COMPILE = $dir/usr/bin/$target-
		CC = \$(if \$(findstring /ccache,\$(PATH)),ccache )\$(CROSS_COMPILE)$gcc
		override PAHOLE = $dir/usr/bin/pahole
	EOF
}

# unpack_stock RELEASE ARCHITECTURE DIR
unpack_stock() {
	local image=linux-image-$1:$2 headers=linux-headers-$1 dir=$3 common kbuild parts

	common=$(dependency "$headers:$2" 'linux-headers-.*-common')
	kbuild=$(dependency "$headers:$2" linux-kbuild)
	# Newer releases split the image into several packages.
	mapfile -t parts < <(dependencies "$image" 'linux-\(base\|binary\|modules\)-[0-9]')

	rm -rf "$dir"
	unpack "$dir" "$image" "${parts[@]/%/:$2}" "$headers:$2" "$common"
	ln -s "usr/src/$headers" "$dir/build"
	add_compiler "$dir" "$2" "$kbuild"
	# The headers expect to be installed in /usr/src.
	sed -i -E "s|([ =])/usr/src/|\1$dir/usr/src/|" "$dir/build/Makefile"
	ln -s "$(find "$dir" -maxdepth 5 -type f -name 'vmlinuz*' -printf %P -quit)" "$dir/vmlinuz"
	depmod -b "$dir" "$1"
	echo "$1" >"$dir/release"
}

# fetch_stock SYSTEM FLAVOUR: prints the directory of what linux-image-FLAVOUR stands for
fetch_stock() {
	local arch=${2##*-} release dir

	use_lists "$1" "$arch"
	release=$(dependency "linux-image-$2:$arch" linux-image-)
	release=${release#linux-image-}
	dir=$cache/kernel-${release//+/_}
	[[ -e $dir/release ]] || unpack_stock "$release" "$arch" "$dir" >&2
	echo "$dir"
}

# fetch_newest ARCHITECTURE: either release may be ahead
fetch_newest() {
	local stable testing system=13

	stable=$(use_lists 13 && field linux-image-amd64 Version)
	testing=$(use_lists testing && field linux-image-amd64 Version)
	dpkg --compare-versions "$stable" gt "$testing" || system=testing
	fetch_stock $system "$1"
}
