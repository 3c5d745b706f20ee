// SPDX-License-Identifier: GPL-2.0-or-later
#include <sys/stat.h>

#include "base/alloc.h"
#include "card/card.h"
#include "card/device.h"
#include "cli/print/report.h"

int report_json(const json_t *value)
{
	if (!value)
		return failure_memory();
	json_dumpf(value, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(6));
	putchar('\n');
	return 0;
}

int report_member(const char *key, json_t *value)
{
	json_t *object __free(json) = json_pack("{s:O}", key, value);

	return report_json(object);
}

static struct device route_device(const struct pinna_route_status *route)
{
	struct device device;

	if (device_at(&device, (int)route->card, (int)route->device))
		snprintf(device.name, sizeof(device.name), "hw:%u,%u",
			 route->card, route->device);
	return device;
}

static const char *format_name(const struct pinna_route_status *route)
{
	return snd_pcm_format_name((snd_pcm_format_t)route->format);
}

static double to_ms(const struct pinna_status *status, u32 frames)
{
	return 1000.0 * frames / status->rate;
}

const char *report_route_loss(const struct pinna_status *status)
{
	switch (status->route.error) {
	case 0:
		return NULL;
	case ENODEV:
		return "unplugged";
	case EBADFD:
		return "reconfigured";
	default:
		return "stalled";
	}
}

static const char *activity(const struct pinna_status *status)
{
	if (status->flags & PINNA_STATUS_ROUTE_WAITING)
		return "waiting for the device";
	return status->flags & PINNA_STATUS_ROUTE_RUNNING ? "playing" : "idle";
}

void report_route(const struct pinna_status *status)
{
	const struct pinna_route_status *route = &status->route;

	if (!(status->flags & PINNA_STATUS_ROUTED)) {
		if (route->error)
			printf("Route:     none, since its device was %s\n",
			       report_route_loss(status));
		else
			printf("Route:     none\n");
		return;
	}
	printf("Route:     %s, %s, %s, %llu xruns\n", route_device(route).name,
	       format_name(route), activity(status),
	       (unsigned long long)route->xruns);
	printf("Buffer:    %u frames (%.1f ms), and %u frames (%.1f ms) of latency beyond it\n",
	       route->buffer_frames, to_ms(status, route->buffer_frames),
	       status->latency_frames, to_ms(status, status->latency_frames));
}

json_t *report_route_json(const struct pinna_status *status)
{
	const struct pinna_route_status *route = &status->route;

	if (!(status->flags & PINNA_STATUS_ROUTED))
		return json_null();
	return json_pack("{s:s, s:b, s:b, s:s?, s:i, s:i, s:i, s:f, s:i, s:I}",
			 "device", route_device(route).name, "running",
			 status->flags & PINNA_STATUS_ROUTE_RUNNING, "waiting",
			 status->flags & PINNA_STATUS_ROUTE_WAITING, "format",
			 format_name(route), "channels", route->channels,
			 "period_frames", route->period_frames, "buffer_frames",
			 route->buffer_frames, "buffer_ms",
			 to_ms(status, route->buffer_frames), "latency_frames",
			 status->latency_frames, "xruns",
			 (json_int_t)route->xruns);
}

FILE *report_stream(const struct destination *to)
{
	struct stat file, out;

	if (!to->output)
		return stdout;
	if (!strcmp(to->output, "-"))
		return stderr;
	/* It has other names, such as /dev/stdout; but /dev/null has room for all. */
	return !stat(to->output, &file) && !fstat(STDOUT_FILENO, &out) &&
			       !S_ISCHR(file.st_mode) &&
			       file.st_dev == out.st_dev &&
			       file.st_ino == out.st_ino ?
		       stderr :
		       stdout;
}
