// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Usage: bench-pipewire TAPS.wav PATHS BLOCK TAIL
 *
 * PipeWire's convolver, from the filter graph that filter-chain runs. It is a
 * program of its own because it runs on a newer Debian's libraries. It prints the
 * energy of the first path's response, to show that it convolves. Then it reads
 * numbers of frames, runs each, and prints the CPU time per frame in ns.
 */
#include <pipewire/pipewire.h>
#include <spa/filter-graph/filter-graph.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define MAX_PATHS 32
#define MAX_BLOCK 1024
#define NOISE_FRAMES 16384
#define RESPONSE_FRAMES 65536

static struct spa_filter_graph *graph;
static int paths, block;

static _Alignas(64) float input[MAX_PATHS / 2][NOISE_FRAMES];
static _Alignas(64) float output[MAX_PATHS][MAX_BLOCK];

static void fail(const char *what)
{
	fprintf(stderr, "bench-pipewire: %s\n", what);
	exit(1);
}

/* Each path has a convolver, whose ports are the graph's own. */
static char *describe_graph(const char *file, const char *tail)
{
	char *text;
	size_t size;
	FILE *json = open_memstream(&text, &size);

	fputs("{ nodes = [", json);
	for (int i = 0; i < paths; i++)
		fprintf(json,
			" { type = builtin label = convolver name = c%d config = { filename = \"%s\" channel = %d blocksize = %d tailsize = %s } }",
			i, file, i, block, tail);
	fputs(" ] inputs = [", json);
	for (int i = 0; i < paths; i++)
		fprintf(json, " \"c%d:In\"", i);
	fputs(" ] outputs = [", json);
	for (int i = 0; i < paths; i++)
		fprintf(json, " \"c%d:Out\"", i);
	fputs(" ] }", json);
	fclose(json);
	return text;
}

static void load_graph(const char *file, const char *tail)
{
	struct pw_context *context = pw_context_new(
		pw_loop_new(NULL),
		pw_properties_new(PW_KEY_CONFIG_NAME, "null", NULL), 0);
	struct pw_properties *settings = pw_properties_new(
		"library.name", "filter-graph/libspa-filter-graph",
		"clock.quantum-limit", "8192", "audio.rate", "48000",
		"filter.graph", describe_graph(file, tail), NULL);
	struct spa_handle *handle;

	pw_properties_setf(settings, "filter-graph.n_inputs", "%d", paths);
	pw_properties_setf(settings, "filter-graph.n_outputs", "%d", paths);
	handle = context ? pw_context_load_spa_handle(context, "filter.graph",
						      &settings->dict) :
			   NULL;
	if (!handle ||
	    spa_handle_get_interface(handle, SPA_TYPE_INTERFACE_FilterGraph,
				     (void **)&graph) < 0 ||
	    spa_filter_graph_activate(graph, &settings->dict) < 0)
		fail("PipeWire refuses the graph; PIPEWIRE_DEBUG=3 says why");
}

static void run_block(size_t frame)
{
	const void *in[MAX_PATHS];
	void *out[MAX_PATHS];

	for (int i = 0; i < paths; i++) {
		in[i] = input[i / 2] + frame % NOISE_FRAMES;
		out[i] = output[i];
	}
	spa_filter_graph_process(graph, in, out, block);
	for (int i = 2; i < paths; i++)
		for (int k = 0; k < block; k++)
			output[i % 2][k] += output[i][k];
}

static double response_energy(void)
{
	double energy = 0;

	for (size_t frame = 0; frame < RESPONSE_FRAMES; frame += block) {
		input[0][0] = !frame;
		run_block(frame);
		for (int k = 0; k < block; k++)
			energy += (double)output[0][k] * output[0][k];
	}
	return energy;
}

static double cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
	return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

int main(int argc, char **argv)
{
	size_t frames;

	if (argc != 5)
		fail("build/bench runs this");
	paths = atoi(argv[2]);
	block = atoi(argv[3]);
	if (paths < 2 || paths > MAX_PATHS || block < 1 || block > MAX_BLOCK)
		fail("the paths or the block are past its limits");
	setenv("SPA_PLUGIN_DIR", PLUGINS, 1);
	setenv("PIPEWIRE_DEBUG", "1", 0);
	setlinebuf(stdout);
	pw_init(NULL, NULL);
	load_graph(argv[1], argv[4]);
	printf("%g\n", response_energy());

	for (int i = 0; i < paths / 2; i++)
		for (int k = 0; k < NOISE_FRAMES; k++)
			input[i][k] = (float)(drand48() - 0.5);
	while (scanf("%zu", &frames) == 1) {
		double start = cpu_ns();

		for (size_t frame = 0; frame < frames; frame += block)
			run_block(frame);
		printf("%g\n", (cpu_ns() - start) / frames);
	}
	return 0;
}
