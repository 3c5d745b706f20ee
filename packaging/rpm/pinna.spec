# SPDX-License-Identifier: GPL-2.0-or-later
# Fedora's packages. "make rpm" makes the archive of the sources and builds them.

# On Fedora /usr/share/alsa/init is a link to this folder.
%global alsa_init %{_prefix}/lib/alsa/init
%global units %{_prefix}/lib/systemd
# pinna doctor looks for the licence in a folder without a version, as Fedora has it.
%define _docdir_fmt %%{NAME}
# A chroot or an image must not touch the kernel.
%global system_runs [ -d /run/systemd/system ] && ! systemd-detect-virt -q --chroot

%global about %{expand:
Pinna is an ALSA sound card that turns 5.1 and 7.1 sound into two channels
which are heard outside the head.}

Name:           pinna
Version:        1.0.0
Release:        1%{?dist}
Summary:        Surround sound on headphones for every program
License:        GPL-2.0-or-later
Group:          Applications/Multimedia
Source0:        pinna-%{version}.tar.gz

BuildRequires:  gcc
BuildRequires:  make
BuildRequires:  pkgconfig(alsa)
BuildRequires:  pkgconfig(cairo)
BuildRequires:  pkgconfig(fftw3)
BuildRequires:  pkgconfig(fftw3f)
BuildRequires:  pkgconfig(gnutls)
BuildRequires:  pkgconfig(jansson)
BuildRequires:  pkgconfig(lapacke)
BuildRequires:  pkgconfig(libadwaita-1)
BuildRequires:  pkgconfig(libcurl)
BuildRequires:  pkgconfig(libebur128)
BuildRequires:  pkgconfig(liblo)
BuildRequires:  pkgconfig(libmicrohttpd)
BuildRequires:  pkgconfig(libpipewire-0.3)
BuildRequires:  pkgconfig(libpulse)
BuildRequires:  pkgconfig(netcdf)
BuildRequires:  pkgconfig(sndfile)
BuildRequires:  pkgconfig(soxr)
BuildRequires:  pkgconfig(sqlite3)
BuildRequires:  util-linux

# alsa-utils has the spoken channel names. The default head is in mysofa, not libmysofa.
Requires:       alsa-utils
Requires:       kmod
Requires:       mysofa
Requires:       pinna-dkms = %{version}-%{release}
Recommends:     dejavu-sans-fonts

%description %{about}

This package holds the program that designs and loads the card's filters,
the configuration for ALSA, PipeWire and PulseAudio, and the services that
bring the settings back after a reboot.

%package dkms
Summary:        Kernel module of the Pinna sound card
License:        GPL-2.0-or-later AND GPL-2.0-or-later WITH Linux-syscall-note
BuildArch:      noarch
Requires:       dkms
Requires(preun): dkms

%description dkms %{about}

This package holds the source of the snd-pinna module, which DKMS builds for
each kernel whose headers are installed. It needs Linux 6.1 or later.

%package panel
Summary:        Control panel for the Pinna sound card
Requires:       pinna = %{version}-%{release}

%description panel %{about}

This package holds the window that sets it up and changes what it plays.

%package server
Summary:        Profile server for the Pinna sound card

%description server %{about}

This package holds the server that keeps listeners' profiles and hands each
to the seat that they take, in a lab, a studio, a classroom or a vehicle.

%prep
%autosetup

%build
%set_build_flags
%make_build all build/pinna-server

%install
make stage-helper stage-dkms stage-panel install-server \
    DESTDIR=%{buildroot} PREFIX=%{_prefix} ALSAINITDIR=%{alsa_init}

%check
%{buildroot}%{_bindir}/pinna --version | grep -F %{version}

# In an upgrade the old package's preun comes after the new one's post, and would undo
# it. So the module is built and loaded when the transaction ends.
%posttrans dkms
[ -n "$(dkms status pinna/%{version})" ] || dkms add pinna/%{version}
for headers in /lib/modules/*/build/Makefile; do
    [ -e "$headers" ] || continue
    kernel=$(basename "$(dirname "$(dirname "$headers")")")
    dkms install pinna/%{version} -k "$kernel" ||
        echo "pinna: the module does not build for Linux $kernel, which will have no Pinna card"
done

%preun dkms
[ -z "$(dkms status pinna/%{version})" ] || dkms remove pinna/%{version} --all || :

%posttrans
if %{system_runs}; then
    udevadm control --reload || :
    if [ -d /sys/module/snd_pinna ] && ! modprobe -qr snd-pinna; then
        echo "pinna: the earlier module is in use; the new one takes over at the next boot"
    else
        modprobe snd-pinna || echo "pinna: the module does not load; pinna doctor says why"
    fi
fi

%preun
if [ "$1" = 0 ] && [ -d /sys/module/snd_pinna ] && %{system_runs}; then
    modprobe -qr snd-pinna || echo "pinna: the card is in use, and stays until the next boot"
fi

%preun server
if [ "$1" = 0 ] && %{system_runs}; then
    systemctl --no-reload disable --now pinna-server.service || :
fi

%postun server
if [ "$1" != 0 ] && %{system_runs}; then
    systemctl daemon-reload && systemctl try-restart pinna-server.service || :
fi

# Pinna needs no shell and no sound server, so it shares their folders with them.
%files
%license LICENSE
%doc %{_datadir}/doc/pinna/
%config(noreplace) %{_sysconfdir}/alsa/conf.d/50-pinna.conf
%{_bindir}/pinna
%{_mandir}/man1/pinna.1*
%{_datadir}/alsa/cards/Pinna.conf
%{_datadir}/bash-completion/
%{_datadir}/pulseaudio/
%{_datadir}/zsh/
%{alsa_init}/postinit/
%{_prefix}/lib/modules-load.d/pinna.conf
%{_prefix}/lib/udev/rules.d/*-pinna-*.rules
%{units}/system/pinna-restore@.service
%{units}/user/pinna-restore@.service

%files dkms
%license LICENSE
%{_usrsrc}/pinna-%{version}/

%files panel
%license LICENSE
%{_bindir}/pinna-panel
%{_mandir}/man1/pinna-panel.1*
%{_datadir}/applications/org.pinna.Pinna.desktop
%{_datadir}/icons/hicolor/scalable/apps/org.pinna.Pinna.svg
%{_datadir}/metainfo/org.pinna.Pinna.metainfo.xml

%files server
%license LICENSE
%{_bindir}/pinna-server
%{_mandir}/man8/pinna-server.8*
%{units}/system/pinna-server.service

%changelog
* Sun Dec 20 2026 Pinna maintainers <maintainers@users.noreply.pinna.example> - 1.0.0-1
- First release.
