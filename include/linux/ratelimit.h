/* Limits on how often something is logged. */
#ifndef _LINUX_RATELIMIT_H
#define _LINUX_RATELIMIT_H

#include <linux/sched.h>

void ratelimit_state_init(struct ratelimit_state *rs, int interval, int burst);

#endif
