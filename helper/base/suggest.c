// SPDX-License-Identifier: GPL-2.0-or-later
#include <ctype.h>
#include <strings.h>

#include "base/suggest.h"

#define MAX_LETTERS 32

/* The start of a word stands for it from this length on. */
#define LEAST_PREFIX 3

/* One slip is forgiven in a short word, and two from this length on. */
#define LONG_WORD 6

static bool same(char a, char b)
{
	return tolower((u8)a) == tolower((u8)b);
}

/* How many letters must be added, dropped, changed or exchanged with a neighbour. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n)
{
	size_t cost[MAX_LETTERS + 1][MAX_LETTERS + 1] = { 0 };

	for (size_t i = 0; i <= m; i++) {
		for (size_t j = 0; j <= n; j++) {
			size_t least = i + j;

			if (i && j) {
				least = 1 + min_t(size_t, cost[i - 1][j],
						  cost[i][j - 1]);
				least = min_t(size_t, least,
					      cost[i - 1][j - 1] +
						      !same(a[i - 1],
							    b[j - 1]));
			}
			if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) &&
			    same(a[i - 2], b[j - 1]))
				least = min_t(size_t, least,
					      cost[i - 2][j - 2] + 1);
			cost[i][j] = least;
		}
	}
	return cost[m][n];
}

void suggestion_offer(struct suggestion *best, const char *word)
{
	size_t typed = strlen(best->typed), length = strlen(word), cost;

	if (typed > MAX_LETTERS || length > MAX_LETTERS)
		return;
	cost = edit_distance(best->typed, typed, word, length);
	if ((cost > 1U + (typed >= LONG_WORD) || cost >= typed) &&
	    (typed < LEAST_PREFIX ||
	     strncasecmp(word, best->typed, typed) != 0))
		return;
	if (!best->word || cost < best->cost)
		*best = (struct suggestion){ best->typed, word, cost };
}
