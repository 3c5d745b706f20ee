// SPDX-License-Identifier: GPL-2.0-or-later
#include <alsa/asoundlib.h>
#include <sys/stat.h>

#include "base/alloc.h"
#include "base/error.h"
#include "base/file.h"
#include "base/output.h"
#include "desktop/asoundrc.h"
#include "base/home.h"

#define MAX_BYTES (16U << 20)

#define MARK "# Begin of pinna setup for "
#define BEGIN "\n" MARK
#define END "# End of pinna setup\n"

/*
 * "default" keeps its argument, so that default:CARD still means that card.
 * Without one it plays to ours, and records from what it stood for before.
 */
#define BLOCK                                                                               \
	BEGIN "%1$s; pinna setup --undo removes it\n"                                       \
	      "pinna_setup.\"%1$s\" {\n%2$s}\n"                                             \
	      "defaults.ctl.!card \"%1$s\"\n"                                               \
	      "pcm.!default {\n"                                                            \
	      "\t@args [ CARD ]\n"                                                          \
	      "\t@args.CARD { type string default \"%1$s\" }\n"                             \
	      "\ttype asym\n"                                                               \
	      "\tplayback.pcm { @func concat strings [ \"sysdefault:\" $CARD ] }\n"         \
	      "\tcapture.pcm {\n"                                                           \
	      "\t\t@func refer\n"                                                           \
	      "\t\tname { @func concat strings [ \"pinna_setup.\" $CARD \".default\" ] }\n" \
	      "\t\tdefault { @func concat strings [ \"sysdefault:\" $CARD ] }\n"            \
	      "\t}\n"                                                                       \
	      "\thint.description \"Pinna Virtual Surround\"\n"                             \
	      "}\n" END

DEFINE_FREE(config, snd_config_t *, if (_T) snd_config_delete(_T))
DEFINE_FREE(buffer, snd_output_t *, if (_T) snd_output_close(_T))

/**
 * struct asoundrc - the file
 * @path: where it is
 * @text: all of it; empty if there is no file
 * @block: where in that the block starts, or NULL
 */
struct asoundrc {
	char *path;
	char *text;
	char *block;
};

DEFINE_FREE(asoundrc, struct asoundrc, free(_T.path); free(_T.text))

static int read_text(struct asoundrc *file)
{
	struct file_view view __free(file_view) = { 0 };
	struct stat about;
	int err = 0;

	if (!stat(file->path, &about) && about.st_size)
		err = file_view_open(&view, file->path);
	if (err)
		return err;
	if (view.size > MAX_BYTES)
		return failure(EFBIG, "%s: it is over 16 MiB; move it away",
			       file->path);
	if (view.size && memchr(view.data, 0, view.size))
		return failure(EBADMSG, "%s: it is not text; move it away",
			       file->path);
	file->text = alloc_printf("%.*s", (int)view.size,
				  view.size ? (const char *)view.data : "");
	if (!file->text)
		return -ENOMEM;
	/* An editor may have dropped the empty line that the file began with. */
	if (!strncmp(file->text, MARK, strlen(MARK)))
		file->block = file->text;
	else
		file->block = strstr(file->text, BEGIN);
	return 0;
}

/* alsa-lib has two such files, and the one that it reads last wins. */
static int open_file(struct asoundrc *file, bool last)
{
	int err = last ? home_config_path(&file->path, "alsa/asoundrc") :
			 home_path(&file->path, ".asoundrc");

	return err ? err : read_text(file);
}

static int open_winner(struct asoundrc *file)
{
	char *last __free(free) = NULL;
	int err = home_config_path(&last, "alsa/asoundrc");

	return err ? err : open_file(file, !access(last, F_OK));
}

static bool block_is_for(const struct asoundrc *file, const char *card_id)
{
	const char *id = strstr(file->block, MARK) + strlen(MARK);
	size_t length = strlen(card_id);

	return !strncmp(id, card_id, length) && id[length] == ';';
}

/* Writes the definition of "default" that is in force; alsa-lib does the quoting. */
static int save_default(snd_output_t **buffer)
{
	snd_config_t *top __free(config) = NULL;
	snd_config_t *present, *copy;
	int err = snd_config_update();

	if (err >= 0)
		err = snd_config_search(snd_config, "pcm.default", &present);
	if (err >= 0)
		err = snd_config_top(&top);
	if (err >= 0)
		err = snd_config_copy(&copy, present);
	if (err >= 0)
		err = snd_config_add(top, copy);
	if (err >= 0)
		err = snd_output_buffer_open(buffer);
	if (err >= 0)
		err = snd_config_save(top, *buffer);
	return err < 0 ? err : snd_output_putc(*buffer, '\0');
}

int asoundrc_exists(bool *exists)
{
	struct asoundrc file __free(asoundrc) = { 0 };
	int err = open_winner(&file);

	*exists = !err && !access(file.path, F_OK);
	return err;
}

int asoundrc_add(const char *card_id)
{
	struct asoundrc file __free(asoundrc) = { 0 };
	snd_output_t *buffer __free(buffer) = NULL;
	char *text __free(free) = NULL;
	char *old_default;
	int err = open_winner(&file);

	if (err || (file.block && block_is_for(&file, card_id)))
		return err;
	if (file.block)
		return failure(
			EEXIST,
			"%s: another Pinna card is the default; run pinna setup --undo for that one",
			file.path);
	if (save_default(&buffer) < 0)
		return failure(
			EBADMSG,
			"%s: alsa-lib cannot read its configuration; aplay -L shows where",
			file.path);
	snd_output_buffer_string(buffer, &old_default);
	text = alloc_printf("%3$s" BLOCK, card_id, old_default, file.text);
	return text ? output_write_file(file.path, text, strlen(text)) :
		      -ENOMEM;
}

/* Setup makes none, so a link is the user's own, and the block is in its target. */
static bool is_link(const char *path)
{
	struct stat about;

	return !lstat(path, &about) && S_ISLNK(about.st_mode);
}

static int remove_block(bool last, const char *card_id, bool keep_file)
{
	struct asoundrc file __free(asoundrc) = { 0 };
	int err = open_file(&file, last);
	const char *rest;

	if (err || !file.block || !block_is_for(&file, card_id))
		return err;
	rest = strstr(file.block, END);
	if (!rest)
		return failure(
			EBADMSG,
			"%s: the block of pinna setup has lost its last line; remove the block by hand",
			file.path);
	rest += strlen(END);
	/* What the user has added since must not join their earlier last line. */
	if (*rest && file.block > file.text && file.block[-1] != '\n')
		rest--;
	memmove(file.block, rest, strlen(rest) + 1);
	if (!*file.text && !keep_file && !is_link(file.path))
		return home_remove(file.path);
	return output_write_file(file.path, file.text, strlen(file.text));
}

int asoundrc_remove(const char *card_id, bool keep_file)
{
	int err = remove_block(false, card_id, keep_file);

	return err ? err : remove_block(true, card_id, keep_file);
}
