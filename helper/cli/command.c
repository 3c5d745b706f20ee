// SPDX-License-Identifier: GPL-2.0-or-later
#include "cli/command.h"

/* The linker marks both ends of the section that DEFINE_COMMAND() fills. */
extern const struct command *const first_entry[] __asm__("__start_commands");
extern const struct command *const end_of_entries[] __asm__("__stop_commands");

size_t command_list(const struct command *const **commands)
{
	*commands = first_entry;
	return ((uintptr_t)end_of_entries - (uintptr_t)first_entry) /
	       sizeof(void *);
}
