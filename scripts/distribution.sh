# SPDX-License-Identifier: GPL-2.0-or-later
# What "make install" asks of Arch's and Fedora's package managers. It installs nothing
# there, but names what is missing, from the lists of the PKGBUILD and the RPM spec.
# shellcheck shell=bash disable=SC2154

# Prints arch, fedora or other. Any system may have pacman or rpm, but only on their own
# have they installed themselves.
distribution() {
	if pacman -Qq pacman &>/dev/null; then
		echo arch
	elif command -v dnf >/dev/null && rpm -q rpm &>/dev/null; then
		echo fedora
	else
		echo other
	fi
}

# Prints the command that removes Pinna's packages, if they are installed.
removal_command() {
	if [[ $(dpkg-query -W -f '${db:Status-Status}' pinna-dkms 2>/dev/null) == installed ]]; then
		echo "apt purge pinna pinna-dkms"
	elif pacman -Qq pinna-dkms &>/dev/null; then
		echo "pacman -R pinna pinna-dkms"
	elif rpm -q pinna-dkms &>/dev/null; then
		echo "dnf remove pinna pinna-dkms"
	fi
}

# sudo may have dropped the variables that tell of a desktop. In a chroot systemctl always succeeds.
wants_panel() {
	case ${PANEL:-} in
	yes) true ;;
	no) false ;;
	*) [[ ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]] || [[ $(systemctl is-active display-manager 2>/dev/null) == active ]] ;;
	esac
}

# Each of Arch's kernels names its package in a file, which an upgrade takes away.
missing_on_arch() (
	local base=/lib/modules/$KVERSION/pkgbase tools=(dkms gcc make pkgconf)

	# shellcheck source=packaging/arch/PKGBUILD
	. "$top/packaging/arch/PKGBUILD"
	[[ ! -e $base ]] || tools+=("$(<"$base")-headers")
	! wants_panel || tools+=("${_panel_libraries[@]}")
	pacman -T "${tools[@]}" "${_helper_libraries[@]}" "${_helper_needs[@]}" || true
)

missing_on_fedora() {
	local name

	sed -nE '/ pinna/d; s/^(Build)?Requires: +//p' "$top/packaging/rpm/pinna.spec" |
		while read -r name; do
			[[ $name != *libadwaita* ]] || wants_panel || continue
			rpm -q --whatprovides "$name" &>/dev/null || echo "'$name'"
		done
	[[ -e /lib/modules/$KVERSION/build/Makefile ]] || echo "kernel-devel-$KVERSION"
}

# demand_packages arch|fedora
demand_packages() {
	local -A installer=([arch]="pacman -S --needed" [fedora]="dnf install")
	local names

	[[ ${PINNA_INSTALL:-} != no ]] || return 0
	mapfile -t names < <("missing_on_$1")
	((!${#names[@]})) || die "packages are missing; run sudo ${installer[$1]} ${names[*]}"
}
