/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * For a target with several small parsers. The first byte chooses one: 'a' is the first.
 * scripts/fuzz has seeds for them, by their places.
 */
#ifndef PINNA_FUZZ_CHOICE_H
#define PINNA_FUZZ_CHOICE_H

#include <fcntl.h>
#include <stdio.h>

#include "base/alloc.h"
#include "base/file.h"
#include "base/output.h"
#include "fuzz.h"

/**
 * struct input - what a parser gets
 * @data: the bytes
 * @size: how many
 * @text: the same, as a string
 * @path: a file that holds them, if the parser asks for one
 */
struct input {
	const u8 *data;
	size_t size;
	const char *text;
	const char *path;
};

/* For the parsers that take a path. It is also the state's folder for a card. */
static char *folder;

/* A parser, and the file in @folder that it reads, if any. */
struct parser {
	void (*parse)(const struct input *input);
	const char *file;
};

static void remove_folder(void)
{
	file_remove_scratch(folder);
}

static void make_folder(void)
{
	folder = file_make_scratch();
	require(folder);
	atexit(remove_folder);
	setenv("PINNA_STATE_DIR", file_temporary_folder(), 1);
	setenv("HOME", folder, 1);
	unsetenv("XDG_CONFIG_HOME");
}

/* Not by output_write_file(), which would wait for the disk. */
static void put_file(const struct input *input)
{
	int fd __free(close) = -1;

	require(!file_make_folders(input->path, 0700));
	fd = open(input->path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
	require(!output_write_all(input->path, fd, input->data, input->size));
}

static void run(const struct parser *parser, const u8 *data, size_t size)
{
	char *text __free(free) = strndup((const char *)data, size);
	char *path __free(free) =
		parser->file ? alloc_printf("%s/%s", folder, parser->file) :
			       NULL;
	const struct input input = { data, size, text, path };

	if (path)
		put_file(&input);
	parser->parse(&input);
	if (path)
		unlink(path);
}

static int run_one_of(const struct parser *parsers, size_t count,
		      const u8 *data, size_t size)
{
	if (!folder)
		make_folder();
	if (size)
		run(&parsers[(u8)(data[0] - 'a') % count], data + 1, size - 1);
	return 0;
}

#endif
