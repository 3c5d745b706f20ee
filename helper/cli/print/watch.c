// SPDX-License-Identifier: GPL-2.0-or-later
#include <langinfo.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <termios.h>

#include "base/error.h"
#include "cli/print/meters.h"
#include "cli/print/status.h"
#include "cli/print/watch.h"

/* The other screen, no cursor, and no wrapping where a name has wide characters. */
#define ENTER "\033[?1049h\033[?25l\033[?7l"
#define LEAVE "\033[?7h\033[?25h\033[?1049l"

#define FIRST_LINE "\033[H\033[K"
#define NEXT_LINE "\r\n\033[K"
#define CLEAR_ALL "\033[2J"
#define CLEAR_BELOW "\033[J"

/**
 * struct screen - the terminal, while the meters have it
 * @in_use: whether there are meters at all
 * @reads_keys: whether standard input is a terminal, and @found is set
 * @found: its settings before
 * @view: how to draw
 */
struct screen {
	bool in_use;
	bool reads_keys;
	struct termios found;
	struct meters_view view;
};

/* Asks the user's locale without adopting it: numbers keep their point. */
static bool has_unicode(void)
{
	locale_t locale = newlocale(LC_CTYPE_MASK, "", NULL);
	bool unicode = locale &&
		       !strcmp(nl_langinfo_l(CODESET, locale), "UTF-8");

	if (locale)
		freelocale(locale);
	return unicode;
}

static struct screen screen_for(const struct watch *watch)
{
	const char *term = getenv("TERM"), *no_colour = getenv("NO_COLOR");

	return (struct screen){
		.in_use = !watch->print && isatty(STDOUT_FILENO) &&
			  !(term && !strcmp(term, "dumb")),
		.view = { .title = watch->title,
			  .unicode = has_unicode(),
			  .colour = !no_colour || !*no_colour,
			  .line_break = NEXT_LINE },
	};
}

static void screen_enter(struct screen *screen)
{
	struct termios keys;

	if (!screen->in_use)
		return;
	screen->reads_keys = !tcgetattr(STDIN_FILENO, &screen->found);
	if (screen->reads_keys) {
		keys = screen->found;
		keys.c_lflag &= ~(ICANON | ECHO);
		keys.c_cc[VMIN] = 1;
		keys.c_cc[VTIME] = 0;
		tcsetattr(STDIN_FILENO, TCSANOW, &keys);
	}
	fputs(ENTER CLEAR_ALL, stdout);
}

static void screen_leave(const struct screen *screen)
{
	if (!screen->in_use)
		return;
	fputs(LEAVE, stdout);
	fflush(stdout);
	if (screen->reads_keys)
		tcsetattr(STDIN_FILENO, TCSANOW, &screen->found);
}

static void screen_draw(struct screen *screen,
			const struct pinna_status *status)
{
	struct winsize size = { 0 };

	/* A serial line has no size. */
	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	screen->view.rows = size.ws_row ? size.ws_row : 24;
	/* The last column is for the cursor, from which the rest is cleared. */
	screen->view.columns = (size.ws_col ? size.ws_col : 80) - 1;
	/* A speaker that has played keeps its line, or the picture would jump. */
	screen->view.speakers |= status_speakers(status);
	fputs(FIRST_LINE, stdout);
	meters_draw(stdout, status, &screen->view);
	fputs(CLEAR_BELOW, stdout);
}

static void print_words(const struct pinna_status *status)
{
	printf("levels %s; DRC %s; limiter %.1f dB down; pose %s; load %.1f%%; %llu xruns\n",
	       status_levels_text(status).text,
	       status_compressor_text(status).text, status_limiter_db(status),
	       status_pose_text(status).text,
	       status->load_ppm / PPM_PER_PERCENT,
	       (unsigned long long)status->xruns + status->route.xruns);
}

static int show(const struct watch *watch, struct screen *screen)
{
	struct pinna_status status;
	int err = watch->read(watch->context, &status);

	if (err)
		return err;
	if (screen->in_use)
		screen_draw(screen, &status);
	else if (watch->print)
		err = watch->print(watch->context, &status);
	else
		print_words(&status);
	if (!err && fflush(stdout))
		err = failure_errno("standard output", "write");
	return err;
}

/* Lets a blocked signal do what it would have done, with the terminal put back. */
static void pass_on(struct screen *screen, int number)
{
	sigset_t one;

	screen_leave(screen);
	sigemptyset(&one);
	sigaddset(&one, number);
	raise(number);
	sigprocmask(SIG_UNBLOCK, &one, NULL);
	sigprocmask(SIG_BLOCK, &one, NULL);
	screen_enter(screen);
}

/* Returns whether to go on. */
static bool take_signal(struct screen *screen, int signals)
{
	struct signalfd_siginfo info;

	if (read(signals, &info, sizeof(info)) != sizeof(info) ||
	    info.ssi_signo == SIGINT)
		return false;
	if (info.ssi_signo != SIGWINCH)
		pass_on(screen, (int)info.ssi_signo);
	return true;
}

static bool take_key(void)
{
	char key;

	return read(STDIN_FILENO, &key, 1) == 1 && key != 'q' && key != 'Q';
}

static bool wait_for_next(struct screen *screen, int signals, u32 interval_ms)
{
	struct pollfd events[] = {
		{ .fd = signals, .events = POLLIN },
		{ .fd = screen->reads_keys ? STDIN_FILENO : -1,
		  .events = POLLIN },
	};

	if (poll(events, ARRAY_SIZE(events), (int)interval_ms) <= 0)
		return true;
	return events[0].revents ? take_signal(screen, signals) : take_key();
}

int watch_run(const struct watch *watch)
{
	static const int caught[] = { SIGINT,  SIGTERM, SIGHUP,
				      SIGQUIT, SIGTSTP, SIGUSR1,
				      SIGUSR2, SIGALRM, SIGWINCH };
	static char frame[32768];
	struct screen screen = screen_for(watch);
	int signals __free(close) = -1;
	sigset_t set, before;
	int err;

	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_SIZE(caught); i++)
		sigaddset(&set, caught[i]);
	signals = signalfd(-1, &set, SFD_CLOEXEC);
	if (signals < 0)
		return failure_errno(watch->title, "watch");
	/* Lines need no tidying up, and a full pipe must not hold a signal back. */
	if (screen.in_use)
		sigprocmask(SIG_BLOCK, &set, &before);
	/* A picture that is written in one piece does not flicker. */
	setvbuf(stdout, frame, _IOFBF, sizeof(frame));
	screen_enter(&screen);
	do {
		err = show(watch, &screen);
	} while (!err && wait_for_next(&screen, signals, watch->interval_ms));
	screen_leave(&screen);
	if (screen.in_use)
		sigprocmask(SIG_SETMASK, &before, NULL);
	return err;
}
