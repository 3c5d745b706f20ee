/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the doctor has found. */
#ifndef PINNA_DOCTOR_REPORT_H
#define PINNA_DOCTOR_REPORT_H

#include "base/error.h"
#include "base/types.h"

/* More than the checks can make. */
#define REPORT_MAX_FINDINGS 48

/**
 * enum verdict - how a check came out
 * @VERDICT_OK: all is well
 * @VERDICT_NOTE: worth knowing, but the sound may be as the user wants it
 * @VERDICT_PROBLEM: no sound, or no surround
 */
enum verdict {
	VERDICT_OK,
	VERDICT_NOTE,
	VERDICT_PROBLEM,
};

/**
 * struct finding - one result; its text is clean
 * @verdict: how bad it is
 * @id: for programs, and for docs/reference/troubleshooting.md; never changes
 * @text: what is so
 * @cure: what to do, or empty
 */
struct finding {
	enum verdict verdict;
	const char *id;
	char text[384];
	char cure[384];
};

struct report {
	size_t count;
	struct finding finding[REPORT_MAX_FINDINGS];
};

void report_add(struct report *report, enum verdict verdict, const char *id,
		const char *format, ...) __printf(4, 5);

#define report_ok(report, ...) report_add(report, VERDICT_OK, __VA_ARGS__)
#define report_note(report, ...) report_add(report, VERDICT_NOTE, __VA_ARGS__)
#define report_problem(report, ...) \
	report_add(report, VERDICT_PROBLEM, __VA_ARGS__)

/* Gives the last finding its cure. */
void report_cure(struct report *report, const char *format, ...) __printf(2, 3);

/* Adds the last error message, which has its own cure, as a problem. */
void report_error(struct report *report, const char *id);

size_t report_problems(const struct report *report);

#endif
