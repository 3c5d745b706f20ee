// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/text.h"
#include "doctor/machine.h"

/* Several times a distribution's modules.dep, the longest file that is read. */
#define MAX_FILE_BYTES (8 << 20)

#define FROM_SOURCE "run sudo make install in Pinna's source"

/* Only the Arch and RPM packages have this; make install refuses beside them. */
#define PACKAGED_LICENCE "/usr/share/licenses/pinna-dkms"

struct contents machine_read(const struct machine *machine, const char *path)
{
	char *full __free(free) = alloc_printf("%s%s", machine->root, path);
	char *data __free(free) = alloc_array(char, MAX_FILE_BYTES + 1);
	int fd __free(close) = -1;
	struct stat info;
	size_t size = 0;
	ssize_t got;

	if (!full || !data || stat(full, &info) || !S_ISREG(info.st_mode))
		return (struct contents){ 0 };
	fd = open(full, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return (struct contents){ 0 };
	/* Files of /proc refuse a very long read. */
	while ((got = read(fd, data + size,
			   min_t(size_t, MAX_FILE_BYTES - size, 65536))) > 0)
		size += got;
	return (struct contents){ got ? NULL : no_free_ptr(data), size };
}

bool machine_says(const struct machine *machine, const char *path,
		  const char *text)
{
	struct contents file __free(contents) = machine_read(machine, path);

	return file.data && strstr(file.data, text);
}

int machine_access(const struct machine *machine, const char *path, int mode)
{
	char *full __free(free) = alloc_printf("%s%s", machine->root, path);

	if (!full)
		return -ENOMEM;
	return access(full, mode) ? error_from_errno() : 0;
}

/* Whether os-release has @family as its ID, or among its ID_LIKE. */
static bool belongs_to(const char *os_release, const char *family)
{
	char *copy __free(free) =
		alloc_printf("%s", os_release ? os_release : "");

	for (char *rest = copy; rest;) {
		char *line = strsep(&rest, "\n");
		const char *key = strsep(&line, "=");

		while (line && (!strcmp(key, "ID") || !strcmp(key, "ID_LIKE")))
			if (!strcmp(strsep(&line, "\"' \r"), family))
				return true;
	}
	return false;
}

static void use_apt(struct machine *machine)
{
	bool packaged =
		!machine_access(machine, "/usr/share/doc/pinna-dkms", F_OK);

	snprintf(machine->get_headers, sizeof(machine->get_headers),
		 "run sudo apt install linux-headers-%s", machine->kernel);
	machine->get_dkms = "run sudo apt install dkms";
	machine->get_head = "run sudo apt install libmysofa1";
	machine->get_pinna =
		packaged ?
			"install the packages pinna and pinna-dkms of one release with sudo apt install --reinstall" :
			FROM_SOURCE;
}

static void use_dnf(struct machine *machine)
{
	snprintf(machine->get_headers, sizeof(machine->get_headers),
		 "run sudo dnf install kernel-devel-%s", machine->kernel);
	machine->get_dkms = "run sudo dnf install dkms";
	machine->get_head = "run sudo dnf install mysofa";
	if (!machine_access(machine, PACKAGED_LICENCE, F_OK))
		machine->get_pinna =
			"run make rpm in Pinna's source, and install pinna and pinna-dkms from build/ with dnf";
}

/* Arch has several kernels, and each names its package in a file. */
static void use_pacman(struct machine *machine)
{
	struct contents base __free(contents) = { 0 };
	char path[128];

	snprintf(path, sizeof(path), "/usr/lib/modules/%s/pkgbase",
		 machine->kernel);
	base = machine_read(machine, path);
	snprintf(machine->get_headers, sizeof(machine->get_headers),
		 "run sudo pacman -S %.64s-headers",
		 base.data ? strsep(&(char *){ base.data }, "\n") : "linux");
	machine->get_dkms = "run sudo pacman -S dkms";
	machine->get_head = "run sudo pacman -S libmysofa";
	if (!machine_access(machine, PACKAGED_LICENCE, F_OK))
		machine->get_pinna =
			"run makepkg -sif in packaging/arch of Pinna's source";
}

static void choose_cures(struct machine *machine)
{
	struct contents os __free(contents) =
		machine_read(machine, "/etc/os-release");

	if (!os.data)
		os = machine_read(machine, "/usr/lib/os-release");
	snprintf(machine->get_headers, sizeof(machine->get_headers),
		 "install the headers of Linux %s", machine->kernel);
	machine->get_dkms = "install DKMS";
	machine->get_head = "install libmysofa";
	machine->get_pinna = FROM_SOURCE;
	if (belongs_to(os.data, "debian") || belongs_to(os.data, "ubuntu"))
		use_apt(machine);
	else if (belongs_to(os.data, "fedora") || belongs_to(os.data, "rhel"))
		use_dnf(machine);
	else if (belongs_to(os.data, "arch"))
		use_pacman(machine);
}

int machine_open(struct machine *machine, const char *root)
{
	struct contents release __free(contents) = { 0 };

	*machine = (struct machine){ .root = root };
	release = machine_read(machine, "/proc/sys/kernel/osrelease");
	if (!release.data)
		return failure(
			ENOENT,
			"%s/proc: does not name a running kernel; mount /proc there",
			root);
	release.data[strcspn(release.data, "\n")] = '\0';
	text_copy_clean(machine->kernel, sizeof(machine->kernel), release.data);
	choose_cures(machine);
	return 0;
}
