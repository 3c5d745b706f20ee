// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"
#include "doctor/report.h"

static __printf(3, 0) void format_clean(char *text, size_t size,
					const char *format, va_list args)
{
	char raw[1024];

	vsnprintf(raw, sizeof(raw), format, args);
	text_copy_clean(text, size, raw);
}

void report_add(struct report *report, enum verdict verdict, const char *id,
		const char *format, ...)
{
	struct finding *finding;
	va_list args;

	report->count = min_t(size_t, report->count + 1, REPORT_MAX_FINDINGS);
	finding = &report->finding[report->count - 1];
	*finding = (struct finding){ .verdict = verdict, .id = id };
	va_start(args, format);
	format_clean(finding->text, sizeof(finding->text), format, args);
	va_end(args);
}

void report_cure(struct report *report, const char *format, ...)
{
	struct finding *finding = &report->finding[report->count - 1];
	va_list args;

	va_start(args, format);
	format_clean(finding->cure, sizeof(finding->cure), format, args);
	va_end(args);
}

void report_error(struct report *report, const char *id)
{
	const char *message = failure_message();
	const char *end = strchrnul(message, ';');

	report_problem(report, id, "%.*s", (int)(end - message), message);
	report_cure(report, "%s", end + strspn(end, "; "));
}

size_t report_problems(const struct report *report)
{
	size_t count = 0;

	for (size_t i = 0; i < report->count; i++)
		count += report->finding[i].verdict == VERDICT_PROBLEM;
	return count;
}
