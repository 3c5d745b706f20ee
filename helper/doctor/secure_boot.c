// SPDX-License-Identifier: GPL-2.0-or-later
/* What mokutil would say, from the firmware's variables, which need no privilege. */
#include "doctor/checks.h"

#define VARIABLES "/sys/firmware/efi/efivars/"
#define SHIM_GUID "-605dab50-e046-4300-abb6-3dd810dd8b23"
#define SECURE_BOOT VARIABLES "SecureBoot-8be4df61-93ca-11d2-aa0d-00e098032b8c"

/* A variable's file starts with its attributes. */
#define ATTRIBUTE_BYTES 4

/* The certificates that DKMS signs with: Ubuntu's, and everyone else's. */
static const char *const keys[] = {
	"/var/lib/shim-signed/mok/MOK.der",
	"/var/lib/dkms/mok.pub",
};

/* Each holds whole certificates, in the same encoding. */
static const char *const trusted_lists[] = {
	"/sys/firmware/efi/mok-variables/MokListRT",
	VARIABLES "MokListRT" SHIM_GUID,
	VARIABLES "db-d719b2cb-3d3a-4596-a3bc-dad00e67656f",
};

static bool is_set(const struct machine *machine, const char *variable)
{
	struct contents file __free(contents) = machine_read(machine, variable);

	return file.data && file.size > ATTRIBUTE_BYTES &&
	       file.data[ATTRIBUTE_BYTES] == 1;
}

/* Some kernels, such as Arch's, load any module even under Secure Boot. */
static bool is_enforced(const struct machine *machine)
{
	if (!is_set(machine, SECURE_BOOT) ||
	    is_set(machine, VARIABLES "MokSBStateRT" SHIM_GUID))
		return false;
	return machine_says(machine,
			    "/sys/module/module/parameters/sig_enforce", "Y") ||
	       !machine_says(machine, "/sys/kernel/security/lockdown",
			     "[none]");
}

static bool is_listed(const struct machine *machine, const char *path,
		      const struct contents *key)
{
	struct contents list __free(contents) = machine_read(machine, path);

	return list.data && key->data && key->size &&
	       memmem(list.data, list.size, key->data, key->size);
}

static void check_key(struct report *report, const struct machine *machine,
		      const char *path)
{
	struct contents key __free(contents) = machine_read(machine, path);

	for (size_t i = 0; i < ARRAY_SIZE(trusted_lists); i++) {
		if (is_listed(machine, trusted_lists[i], &key)) {
			report_ok(
				report, "secure-boot",
				"Secure Boot is on, and the key %s is enrolled",
				path);
			return;
		}
	}
	report_problem(report, "key-not-enrolled",
		       "Secure Boot is on, and the module's key %s %s", path,
		       key.data ? "is not enrolled" :
				  "may not be enrolled: only root can read it");
	if (is_listed(machine, VARIABLES "MokNew" SHIM_GUID, &key))
		report_cure(report,
			    "reboot, and choose Enroll MOK on the blue screen");
	else
		report_cure(
			report,
			"run sudo mokutil --import %s, reboot, and choose Enroll MOK",
			path);
}

void check_secure_boot(struct report *report, const struct machine *machine)
{
	if (!is_enforced(machine))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (!machine_access(machine, keys[i], F_OK)) {
			check_key(report, machine, keys[i]);
			return;
		}
	}
	report_problem(
		report, "key-not-enrolled",
		"Secure Boot is on, and DKMS has no key in its usual places");
	report_cure(
		report,
		"enrol the mok_certificate of /etc/dkms/framework.conf with sudo mokutil --import, and reboot");
}
