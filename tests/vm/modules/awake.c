// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Keeps the test guest's virtio devices out of system suspend. The 9p transport
 * has no suspend callbacks, so the reset on resume would cost the guest its root
 * file system.
 */
#include <linux/module.h>
#include <linux/pci.h>

static int __init awake_init(void)
{
	struct pci_dev *pci = NULL;

	while ((pci = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, PCI_ANY_ID,
				     pci)))
		dev_pm_syscore_device(&pci->dev, true);
	return 0;
}
module_init(awake_init);

MODULE_DESCRIPTION("Keep a test guest's 9p shares alive across suspend");
MODULE_LICENSE("GPL");
