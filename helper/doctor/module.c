// SPDX-License-Identifier: GPL-2.0-or-later
/* From the kernel's headers to the device nodes. */
#include "doctor/checks.h"

struct kernel_path {
	char text[160];
};

static struct kernel_path kernel_path(const struct machine *machine,
				      const char *name)
{
	struct kernel_path path;

	snprintf(path.text, sizeof(path.text), "/lib/modules/%s/%s",
		 machine->kernel, name);
	return path;
}

static bool exists(const struct machine *machine, const char *path)
{
	return !machine_access(machine, path, F_OK);
}

static void check_headers(struct report *report, const struct machine *machine,
			  bool needed)
{
	if (exists(machine, kernel_path(machine, "build/Makefile").text)) {
		report_ok(report, "headers",
			  "the headers of Linux %s are installed",
			  machine->kernel);
		return;
	}
	report_add(
		report, needed ? VERDICT_PROBLEM : VERDICT_NOTE,
		"headers-missing",
		"the headers of Linux %s are missing, so the module cannot be built%s",
		machine->kernel, needed ? "" : " again");
	report_cure(report, "%s", machine->get_headers);
}

static void explain_not_built(struct report *report,
			      const struct machine *machine)
{
	report_problem(report, "module-not-built",
		       "snd-pinna is not built for Linux %s", machine->kernel);
	if (!exists(machine, "/usr/sbin/dkms") &&
	    !exists(machine, "/usr/bin/dkms"))
		report_cure(report, "%s, then %s", machine->get_dkms,
			    machine->get_pinna);
	else if (!exists(machine, "/usr/src/pinna-" PINNA_RELEASE "/dkms.conf"))
		report_cure(report, "%s", machine->get_pinna);
	else
		report_cure(report,
			    "run sudo dkms install pinna/" PINNA_RELEASE
			    " -k %s",
			    machine->kernel);
}

static void explain_not_loaded(struct report *report,
			       const struct machine *machine, bool built)
{
	/* An upgrade may delete the running kernel's modules. */
	if (!exists(machine, kernel_path(machine, "").text)) {
		report_problem(
			report, "kernel-replaced",
			"Linux %s is running, but is no longer installed",
			machine->kernel);
		report_cure(report,
			    "reboot; in a container, run this on the host");
		return;
	}
	check_headers(report, machine, !built);
	if (!built) {
		explain_not_built(report, machine);
		return;
	}
	check_secure_boot(report, machine);
	report_problem(report, "module-not-loaded",
		       "snd-pinna is built, but not loaded");
	report_cure(
		report,
		"run sudo modprobe snd-pinna; if that fails, sudo dmesg says why");
}

static void check_release(struct report *report, const struct machine *machine)
{
	struct contents release __free(contents) =
		machine_read(machine, MODULE_IN_SYSFS "/version");

	if (release.data)
		release.data[strcspn(release.data, "\n")] = '\0';
	if (release.data && !strcmp(release.data, PINNA_RELEASE)) {
		report_ok(report, "module",
			  "snd-pinna " PINNA_RELEASE " is loaded");
		return;
	}
	report_problem(report, "version-mismatch",
		       "pinna is release " PINNA_RELEASE
		       ", but the loaded module is %.32s",
		       release.data ? release.data : "of an unknown one");
	report_cure(report, "after an upgrade, reboot; otherwise %s",
		    machine->get_pinna);
}

static bool check_nodes(struct report *report, const struct machine *machine,
			int index)
{
	static const char *const nodes[][2] = { { "controlC", "" },
						{ "hwC", "D0" },
						{ "pcmC", "D0p" },
						{ "pcmC", "D0c" } };
	char path[48];
	int err = 0;

	for (size_t i = 0; !err && i < ARRAY_SIZE(nodes); i++) {
		snprintf(path, sizeof(path), "/dev/snd/%s%d%s", nodes[i][0],
			 index, nodes[i][1]);
		err = machine_access(machine, path, R_OK | W_OK);
	}
	if (err == -ENOENT) {
		report_problem(report, "no-device-node", "%s is missing", path);
		report_cure(
			report,
			"run sudo udevadm trigger; give a container or sandbox /dev/snd");
	} else if (err) {
		report_problem(report, "no-permission", "you may not open %s",
			       path);
		report_cure(
			report,
			"run sudo usermod -aG audio $USER, and log in again");
	}
	return !err;
}

/* A card's line in /proc/asound/cards reads " 1 [id  ]: driver - name". */
static bool check_cards(struct report *report, const struct machine *machine)
{
	struct contents cards __free(contents) =
		machine_read(machine, "/proc/asound/cards");
	int found = 0;

	for (char *rest = cards.data; rest;) {
		const char *line = strsep(&rest, "\n");

		if (!strstr(line, "]: " PINNA_DRIVER_NAME " - "))
			continue;
		if (!check_nodes(report, machine, (int)strtol(line, NULL, 10)))
			return false;
		found++;
	}
	if (found) {
		report_ok(report, "permission", "you may open the card");
		return true;
	}
	report_problem(report, "no-card",
		       "snd-pinna is loaded, but has made no card");
	report_cure(
		report,
		"look at sudo dmesg, and at its enable and index options in /etc/modprobe.d");
	return false;
}

bool check_module(struct report *report, const struct machine *machine)
{
	if (!exists(machine, MODULE_IN_SYSFS)) {
		explain_not_loaded(
			report, machine,
			machine_says(machine,
				     kernel_path(machine, "modules.dep").text,
				     "/snd-pinna.ko"));
		return false;
	}
	check_headers(report, machine, false);
	check_release(report, machine);
	return check_cards(report, machine);
}
