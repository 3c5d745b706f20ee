# SPDX-License-Identifier: GPL-2.0-or-later
# Finds and unpacks the packages of any Debian release, through package lists of its own in the
# cache. That needs no root, and nothing is ever installed.
# shellcheck shell=bash disable=SC2154

keyring=/usr/share/keyrings/debian-archive-keyring.gpg
lists=

# The mirror that the user names, or this machine's, or the one that debootstrap would take
debian_mirror() {
	local mirror=${PINNA_DEBIAN_MIRROR:-}

	command -v apt-get >/dev/null || die "the tests fetch Debian's packages with apt-get, which is not here"
	# shellcheck disable=SC2016 # apt fills it in
	: "${mirror:=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n '/^http/{p;q}')}"
	if [[ ! $mirror || ! -e $keyring ]]; then
		"$top/scripts/install-packages" foreign
		: "${mirror:=$(sed -n 's/^DEF_MIRROR="\(.*\)"$/\1/p' "$(command -v debootstrap)")}"
	fi
	[[ $mirror ]] || die "no Debian mirror is known: set PINNA_DEBIAN_MIRROR to the URL of one"
	echo "${mirror%/}"
}

# debian_suite 12|13|testing
debian_suite() {
	case $1 in
	12) echo bookworm ;;
	13) echo trixie ;;
	testing) echo testing ;;
	*) failure_status=2 die "no system is called '$1': use 12, 13 or testing" ;;
	esac
}

# debian_sources SYSTEM MIRROR [OPTIONS]: the lines of its sources.list
debian_sources() {
	local suite
	suite=$(debian_suite "$1")

	echo "deb ${3:+[$3] }$2 $suite main"
	[[ $1 == testing ]] || echo "deb ${3:+[$3] }$2-security $suite-security main"
	[[ $1 != 13 ]] || echo "deb ${3:+[$3] }$2 $suite-backports main"
}

# use_lists SYSTEM [ARCHITECTURE]: has the functions below look at that system's packages.
# The machine's settings for proxies and the like still hold, but not its hooks.
use_lists() {
	local mirror arch=${2:-amd64}

	lists=$cache/lists/$1-$arch
	mirror=$(debian_mirror)
	mkdir -p "$lists"/{lists/partial,archives/partial,empty}
	# Held until the lists of another system are chosen, or the shell ends.
	exec 8>"$lists/owner"
	flock 8
	: >"$lists/status"
	debian_sources "$1" "$mirror" "signed-by=$keyring" >"$lists/sources.list"
	cat >"$lists/apt.conf" <<-EOF
		#clear APT::Architectures;
		#clear APT::Update;
		APT::Architecture "amd64";
		APT::Architectures { "amd64"; "$arch"; };
		APT::Default-Release "$([[ $1 != 13 ]] || echo trixie-backports)";
		APT::Sandbox::User "$(id -un)";
		Acquire::Languages "none";
		Dir::Cache "$lists";
		Dir::Cache::pkgcache "pkgcache.bin";
		Dir::Etc::Preferences "$lists/status";
		Dir::Etc::PreferencesParts "$lists/empty";
		Dir::Etc::SourceList "$lists/sources.list";
		Dir::Etc::SourceParts "$lists/empty";
		Dir::State "$lists";
		Dir::State::Lists "$lists/lists";
		Dir::State::Status "$lists/status";
	EOF
	say "reading Debian $1's package lists from $mirror"
	apt-get -c "$lists/apt.conf" -qq --error-on=any update >&2 ||
		die "$mirror: cannot read the package lists; check the network or set PINNA_DEBIAN_MIRROR"
}

# field PACKAGE NAME: a field of the version that apt would choose
field() {
	{ apt-cache -c "$lists/apt.conf" --no-all-versions show "$1" 2>/dev/null || true; } |
		sed -n "s/^$2: //p"
}

# dependencies PACKAGE PATTERN: those of the package's dependencies that match
dependencies() {
	field "$1" Depends | tr -s ',| ' '\n' | { grep "^$2" || true; }
}

# dependency PACKAGE PATTERN: the first of them
dependency() {
	dependencies "$@" | grep -m1 . || die "$1: Debian has no such package, or it needs no $2*"
}

# A package's version, in characters that Kbuild accepts in a path
version_of() {
	field "$1" Version | tr -c 'A-Za-z0-9.\n-' _
}

# with_dependencies PACKAGE...: those and all that they need, less what is installed.
# An upgrade names the old version in brackets.
with_dependencies() {
	LC_ALL=C apt-get ${lists:+-c "$lists/apt.conf"} -s --no-install-recommends --no-upgrade \
		install "$@" | awk '$1 == "Inst" && $3 !~ /^\[/ { print $2 }'
}

# unpack DIR PACKAGE...: into a tree with a merged /usr, less what no test guest needs.
# The packages are this machine's own release's, unless use_lists has chosen another.
unpack() {
	local dir=$1 deb name

	shift
	for name in bin lib lib64 sbin; do
		mkdir -p "$dir/usr/$name" "$dir/debs"
		ln -sfn "usr/$name" "$dir/$name"
	done
	say "downloading $1${2:+ and $(($# - 1)) more}"
	env -C "$dir/debs" apt-get ${lists:+-c "$lists/apt.conf"} -o "APT::Sandbox::User=$(id -un)" \
		-qq download "$@" >&2 || die "the download failed; check the network and try again"
	for deb in "$dir"/debs/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -xC "$dir" --keep-directory-symlink --no-same-owner \
			--exclude='./usr/share/'{doc,locale,man} --exclude='*/kernel/sound/soc' \
			--exclude='*/kernel/drivers/'{gpu,iio,infiniband,net,scsi,staging}
	done
	rm -r "$dir/debs"
}
