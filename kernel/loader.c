// SPDX-License-Identifier: GPL-2.0-or-later
/* The slow side of the engine: changing its filter and rate, and freeing. */
#include "card.h"

static void pinna_loader_sweep(struct pinna_card *pinna)
{
	struct pinna_garbage *garbage;

	rt_mutex_lock(&pinna->audio_lock);
	garbage = pinna_engine_collect(pinna->engine);
	rt_mutex_unlock(&pinna->audio_lock);
	pinna_garbage_free(garbage);
}

static void pinna_loader_work(struct work_struct *work)
{
	pinna_loader_sweep(container_of(work, struct pinna_card, garbage_work));
}

/* Catch up with a change of filter, which takes effect in the engine's time. */
void pinna_loader_follow(struct pinna_card *pinna)
{
	struct pinna_engine_stats stats;

	pinna_engine_get_stats(pinna->engine, &stats);
	if (pinna->latency_frames != stats.latency_frames) {
		WRITE_ONCE(pinna->latency_frames, stats.latency_frames);
		pinna_status_announce(pinna);
	}
	if (pinna_engine_has_garbage(pinna->engine))
		schedule_work(&pinna->garbage_work);
}

/*
 * Fade to @upload, or to the downmix if it is empty or @surround is off. A new
 * upload changes places with the old one, which the caller frees.
 */
static int pinna_loader_play(struct pinna_card *pinna,
			     struct pinna_upload *upload, bool surround)
{
	const struct pinna_filter *filter = &upload->filter;
	struct pinna_change *change;
	u32 flags = PINNA_PREPARE_CHECKED;
	int err;

	lockdep_assert_held(&pinna->loader_lock);
	if (!filter->data)
		filter = NULL;
	else if (!surround)
		flags |= PINNA_PREPARE_BYPASS;
	rt_mutex_lock(&pinna->audio_lock);
	if (!pinna->sounding)
		flags |= PINNA_PREPARE_AFRESH;
	rt_mutex_unlock(&pinna->audio_lock);

	err = pinna_engine_prepare(pinna->engine, filter, flags, &change);
	if (err)
		return err;

	rt_mutex_lock(&pinna->audio_lock);
	pinna_engine_commit(pinna->engine, change);
	pinna->surround = surround;
	if (upload != &pinna->upload) {
		swap(pinna->upload, *upload);
		pinna->loads += !!filter;
		pinna->meter.peak_load_ppm = 0;
		pinna_status_announce(pinna);
	}
	pinna_loader_follow(pinna);
	rt_mutex_unlock(&pinna->audio_lock);
	/* Not left to the work, or a run of uploads could outpace it. */
	pinna_loader_sweep(pinna);
	return 0;
}

/* The caller has checked the shape, and frees the taps that @upload is left with. */
int pinna_loader_load(struct pinna_card *pinna, struct pinna_upload *upload,
		      u32 rate)
{
	int err = pinna_filter_check_sums(&upload->filter, upload->tap_sum);

	mutex_lock(&pinna->loader_lock);
	if (rate != pinna->clock.rate)
		err = -ESTALE;
	else if (!err)
		err = pinna_loader_play(pinna, upload, pinna->surround);
	mutex_unlock(&pinna->loader_lock);
	return err;
}

/* @tap_sum receives what the filter's would be after the update. */
static int pinna_loader_check_update(const struct pinna_card *pinna,
				     const struct pinna_update *update,
				     const struct pinna_patch *patch,
				     u64 tap_sum[PINNA_EARS])
{
	const struct pinna_filter *filter = &pinna->upload.filter;
	int err;

	if (!filter->data || update->loads != pinna->loads)
		return -ESTALE;
	err = pinna_filter_check_patch(filter, patch->taps);
	if (err)
		return err;
	if (update->data_bytes !=
	    pinna_filter_values(filter, patch->taps) * sizeof(*patch->data))
		return -EMSGSIZE;
	memcpy(tap_sum, pinna->upload.tap_sum, sizeof(pinna->upload.tap_sum));
	return pinna_filter_patch_sums(filter, patch, tap_sum);
}

/* While the downmix plays, only the stored taps change. */
static int pinna_loader_patch(struct pinna_card *pinna,
			      const struct pinna_update *update,
			      const s32 *data)
{
	const struct pinna_patch patch = { .taps = update->taps, .data = data };
	struct pinna_upload *upload = &pinna->upload;
	struct pinna_change *change = NULL;
	u64 tap_sum[PINNA_EARS];
	int err;

	err = pinna_loader_check_update(pinna, update, &patch, tap_sum);
	if (!err && pinna->surround)
		err = pinna_engine_prepare_patch(pinna->engine, &upload->filter,
						 &patch, &change);
	if (err)
		return err;
	pinna_filter_patch(&upload->filter, (s32 *)upload->filter.data, &patch);
	memcpy(upload->tap_sum, tap_sum, sizeof(tap_sum));

	rt_mutex_lock(&pinna->audio_lock);
	if (change)
		pinna_engine_commit(pinna->engine, change);
	upload->updates++;
	upload->pose = update->pose;
	rt_mutex_unlock(&pinna->audio_lock);
	pinna_loader_sweep(pinna);
	return 0;
}

/* @data are the @update->data_bytes that it points to. */
int pinna_loader_update(struct pinna_card *pinna,
			const struct pinna_update *update, const s32 *data)
{
	int err;

	mutex_lock(&pinna->loader_lock);
	err = pinna_loader_patch(pinna, update, data);
	mutex_unlock(&pinna->loader_lock);
	return err;
}

int pinna_loader_unload(struct pinna_card *pinna)
{
	struct pinna_upload upload = {};
	int err;

	mutex_lock(&pinna->loader_lock);
	err = pinna_loader_play(pinna, &upload, pinna->surround);
	mutex_unlock(&pinna->loader_lock);
	kvfree(upload.filter.data);
	return err;
}

/* Returns whether that was a change, or a negative errno. */
int pinna_loader_set_surround(struct pinna_card *pinna, bool on)
{
	int changed = 0;

	mutex_lock(&pinna->loader_lock);
	if (on != pinna->surround)
		changed = pinna_loader_play(pinna, &pinna->upload, on) ?: 1;
	mutex_unlock(&pinna->loader_lock);
	return changed;
}

/* On success, @engine and @upload are left with the old ones. */
static int pinna_loader_swap_engine(struct pinna_card *pinna, u32 rate,
				    struct pinna_engine **engine,
				    struct pinna_upload *upload)
{
	struct pinna_engine_stats stats;
	u32 i;

	if (pinna->route.sink)
		return -EBUSY;
	for (i = 0; i < PINNA_STREAMS; i++)
		if (pinna->streams[i].open)
			return -EBUSY;
	pinna_engine_get_stats(pinna->engine, &stats);
	pinna->limited_frames += stats.limited_frames;
	swap(pinna->engine, *engine);
	swap(pinna->upload, *upload);
	pinna->clock.rate = rate;
	pinna->meter = (struct pinna_meter){ .frames = pinna->meter.frames };
	pinna_mixer_apply(pinna);
	pinna_status_announce(pinna);
	pinna_loader_follow(pinna);
	return 0;
}

static int pinna_loader_change_rate(struct pinna_card *pinna, u32 rate)
{
	struct pinna_upload upload = {};
	struct pinna_engine *engine;
	int err;

	engine = pinna_engine_create(rate, pinna->isa, 0);
	if (!engine)
		return -ENOMEM;
	mutex_lock(&pinna->clock_lock);
	rt_mutex_lock(&pinna->audio_lock);
	err = pinna_loader_swap_engine(pinna, rate, &engine, &upload);
	rt_mutex_unlock(&pinna->audio_lock);
	mutex_unlock(&pinna->clock_lock);
	pinna_engine_free(engine);
	kvfree(upload.filter.data);
	return err;
}

int pinna_loader_set_rate(struct pinna_card *pinna, u32 rate)
{
	int err = 0;

	if (!pinna_pcm_rate_is_valid(rate))
		return -EINVAL;
	mutex_lock(&pinna->loader_lock);
	if (rate != pinna->clock.rate)
		err = pinna_loader_change_rate(pinna, rate);
	mutex_unlock(&pinna->loader_lock);
	return err;
}

int pinna_loader_init(struct pinna_card *pinna)
{
	INIT_WORK(&pinna->garbage_work, pinna_loader_work);
	pinna->surround = true;
	pinna->engine = pinna_engine_create(pinna->clock.rate, pinna->isa, 0);
	if (!pinna->engine)
		return -ENOMEM;
	pinna_loader_follow(pinna);
	return 0;
}

void pinna_loader_exit(struct pinna_card *pinna)
{
	cancel_work_sync(&pinna->garbage_work);
	pinna_engine_free(pinna->engine);
	kvfree(pinna->upload.filter.data);
}
