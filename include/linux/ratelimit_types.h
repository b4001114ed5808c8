/* The types of <linux/ratelimit.h>, for headers that embed them. */
#ifndef _LINUX_RATELIMIT_TYPES_H
#define _LINUX_RATELIMIT_TYPES_H

#include <linux/bits.h>
#include <linux/param.h>
#include <linux/spinlock_types_raw.h>

#define DEFAULT_RATELIMIT_INTERVAL	1250
#define DEFAULT_RATELIMIT_BURST		10

struct ratelimit_state {
	int interval;
	int burst;
	int printed;
	int missed;
	unsigned long begin;
};

int __ratelimit(struct ratelimit_state *rs);

#define RATELIMIT_STATE_INIT(name, ticks, count) { .interval = (ticks), .burst = (count) }
#define DEFINE_RATELIMIT_STATE(name, ticks, count) \
	struct ratelimit_state name = RATELIMIT_STATE_INIT(name, ticks, count)

#endif
