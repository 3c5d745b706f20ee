// SPDX-License-Identifier: GPL-2.0-or-later
/* The card's ioctls and controls, for the selftests. */
#include <glob.h>
#include <sys/ioctl.h>

#include "guest.h"

static char device[32] = "hw:" PINNA_DRIVER_NAME;

long guest_must(long result, const char *call, const char *file, int line)
{
	if (result >= 0)
		return result;
	fprintf(stderr, "# %s:%d: %s: %s\n", file, line, call,
		snd_strerror(result));
	abort();
}

void card_select(const char *id)
{
	snprintf(device, sizeof(device), "hw:%s", id);
}

const char *card_device(void)
{
	return device;
}

int card_number(void)
{
	return MUST(snd_card_get_index(device + strlen("hw:")));
}

pid_t card_thread(void)
{
	pid_t pid = -ESRCH;
	char name[32];
	glob_t found;

	snprintf(name, sizeof(name), "pinna/%d\n", card_number());
	MUST(-glob("/proc/[0-9]*/comm", 0, NULL, &found));
	for (size_t i = 0; i < found.gl_pathc; i++) {
		int fd = open(found.gl_pathv[i], O_RDONLY);
		char text[32] = "";

		if (fd < 0)
			continue;
		if (read(fd, text, sizeof(text) - 1) > 0 && !strcmp(text, name))
			sscanf(found.gl_pathv[i], "/proc/%d", &pid);
		close(fd);
	}
	globfree(&found);
	return MUST(pid);
}

int card_hwdep(int flags)
{
	char path[32];

	snprintf(path, sizeof(path), "/dev/snd/hwC%dD0", card_number());
	return MUST(open(path, flags));
}

int card_ioctl(unsigned long request, void *arg)
{
	int fd = card_hwdep(O_RDWR);
	int err = ioctl(fd, request, arg) ? -errno : 0;

	close(fd);
	return err;
}

struct pinna_status card_status(void)
{
	struct pinna_status status = { .size = sizeof(status) };

	MUST(card_ioctl(PINNA_IOCTL_STATUS, &status));
	return status;
}

void card_wait_frames(long frames)
{
	uint64_t until = card_status().frames + frames;

	while (card_status().frames < until)
		usleep(10000);
}

void card_wait_flag(unsigned int flag, bool set)
{
	while (!!(card_status().flags & flag) != set)
		usleep(10000);
}

struct pinna_load filter_new(int inputs, int taps)
{
	size_t bytes = sizeof(int32_t) * inputs * PINNA_EARS * taps;
	struct pinna_load load = {
		.size = sizeof(load),
		.version = PINNA_ABI_VERSION,
		.rate = RATE,
		.inputs = inputs,
		.taps = taps,
		.frac_bits = 24,
		.data = (uintptr_t)calloc(1, bytes),
		.data_bytes = bytes,
	};

	for (int i = 0; i < inputs; i++)
		load.slot[i] = i;
	return load;
}

int32_t *filter_path(const struct pinna_load *load, int input, int ear)
{
	return (int32_t *)(uintptr_t)load->data +
	       (size_t)(input * PINNA_EARS + ear) * load->taps;
}

struct pinna_load filter_stereo(int taps)
{
	struct pinna_load load = filter_new(PINNA_EARS, taps);

	for (int ear = 0; ear < PINNA_EARS; ear++)
		filter_path(&load, ear, ear)[0] = UNITY;
	return load;
}

void filter_load(struct pinna_load *load)
{
	MUST(card_ioctl(PINNA_IOCTL_LOAD, load));
}

static snd_ctl_t *control_find(const char *name, snd_ctl_elem_id_t *id)
{
	snd_ctl_t *ctl;

	MUST(snd_ctl_open(&ctl, device, 0));
	snd_ctl_elem_id_set_interface(id, strstr(name, "Pitch") ?
						  SND_CTL_ELEM_IFACE_PCM :
						  SND_CTL_ELEM_IFACE_MIXER);
	snd_ctl_elem_id_set_name(id, name);
	return ctl;
}

/* Writes @values if asked to, and then reads them. */
static int control_access(const char *name, long *values, bool write)
{
	snd_ctl_elem_value_t *value;
	snd_ctl_elem_id_t *id;
	snd_ctl_t *ctl;
	int err = 0;

	snd_ctl_elem_id_alloca(&id);
	snd_ctl_elem_value_alloca(&value);
	ctl = control_find(name, id);
	snd_ctl_elem_value_set_id(value, id);
	snd_ctl_elem_value_set_integer(value, 0, values[0]);
	snd_ctl_elem_value_set_integer(value, 1, values[1]);
	if (write)
		err = snd_ctl_elem_write(ctl, value);
	MUST(snd_ctl_elem_read(ctl, value));
	values[0] = snd_ctl_elem_value_get_integer(value, 0);
	snd_ctl_close(ctl);
	return err;
}

int control_set(const char *name, long left, long right)
{
	return control_access(name, (long[]){ left, right }, true);
}

long control_get(const char *name)
{
	long values[2] = {};

	control_access(name, values, false);
	return values[0];
}

/* By way of the control's own dB scale, as a mixer program would. */
void control_set_db(const char *name, long left_db, long right_db)
{
	snd_ctl_elem_id_t *id;
	long left, right;
	snd_ctl_t *ctl;

	snd_ctl_elem_id_alloca(&id);
	ctl = control_find(name, id);
	MUST(snd_ctl_convert_from_dB(ctl, id, left_db * 100, &left, 0));
	MUST(snd_ctl_convert_from_dB(ctl, id, right_db * 100, &right, 0));
	snd_ctl_close(ctl);
	MUST(control_set(name, left, right));
}

void card_reset(void)
{
	static const char *const volumes[] = {
		"Master",
		"Virtual Front",
		"Virtual Center",
		"Virtual LFE",
		"Virtual Side",
		"Virtual Rear",
		"Virtual Rear Center",
		NULL,
	};
	struct pinna_rate rate = { .size = sizeof(rate), .rate = RATE };
	struct pinna_load stereo = filter_stereo(1);
	char name[64];

	MUST(card_ioctl(PINNA_IOCTL_UNROUTE, NULL));
	MUST(card_ioctl(PINNA_IOCTL_SET_RATE, &rate));
	for (int i = 0; volumes[i]; i++) {
		snprintf(name, sizeof(name), "%s Playback Volume", volumes[i]);
		control_set_db(name, 0, 0);
	}
	MUST(control_set("Master Playback Switch", 1, 1));
	MUST(control_set("Virtualizer Playback Switch", 1, 0));
	MUST(control_set("Capture Pitch 1000000", 1000000, 0));
	filter_load(&stereo);
}

int sysfs_write(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);
	int err = fd < 0 || write(fd, text, strlen(text)) < 0 ? -errno : 0;

	if (fd >= 0)
		close(fd);
	return err;
}

/* As far as the devices, and back. */
void machine_suspend(void)
{
	MUST(sysfs_write("/sys/power/pm_test", "devices"));
	MUST(sysfs_write("/sys/module/suspend/parameters/pm_test_delay", "1"));
	MUST(sysfs_write("/sys/power/state", "freeze"));
}
