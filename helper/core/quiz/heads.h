/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The measured heads that the user has for the quiz. */
#ifndef PINNA_CORE_QUIZ_HEADS_H
#define PINNA_CORE_QUIZ_HEADS_H

#include "base/types.h"

/* Downloads those in @names, which end with NULL; or all. Returns 0 or a negative errno. */
int heads_get(char *const *names);

/* Whom the head called @name at @path is owed to, if it is one that heads_get() brings; or NULL. */
const char *heads_credit(const char *name, const char *path);

#endif
