// SPDX-License-Identifier: GPL-2.0-or-later
#include <cstring>
#include <unistd.h>
#include <zita-convolver.h>

#include "zita.h"

struct zita {
	Convproc convolver;
	unsigned int inputs;
	unsigned int block;
};

struct zita *zita_create(const float *taps, unsigned int inputs,
			 unsigned int length, unsigned int block,
			 unsigned int max_partition)
{
	struct zita *zita = new struct zita;
	Convproc &convolver = zita->convolver;
	int err;

	zita->inputs = inputs;
	zita->block = block;
	convolver.set_options(Convproc::OPT_FFTW_MEASURE |
			      Convproc::OPT_VECTOR_MODE);
	err = convolver.configure(inputs, 2, length, block, block,
				  max_partition, 1.0f);
	for (unsigned int path = 0; path < 2 * inputs && !err; path++)
		err = convolver.impdata_create(
			path / 2, path % 2, 1,
			const_cast<float *>(taps) + path * length, 0, length);
	if (err || convolver.start_process(0, SCHED_OTHER)) {
		delete zita;
		return nullptr;
	}
	// Until its threads are up, it does their work itself and loses count.
	usleep(50000);
	return zita;
}

void zita_free(struct zita *zita)
{
	zita->convolver.stop_process();
	delete zita;
}

void zita_run(struct zita *zita, const float *const *in, float *const *out)
{
	size_t bytes = zita->block * sizeof(float);

	for (unsigned int input = 0; input < zita->inputs; input++)
		memcpy(zita->convolver.inpdata(input), in[input], bytes);
	zita->convolver.process(true);
	for (unsigned int ear = 0; ear < 2; ear++)
		memcpy(out[ear], zita->convolver.outdata(ear), bytes);
}
