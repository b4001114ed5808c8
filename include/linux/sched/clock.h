/* The scheduler's clock. */
#ifndef _LINUX_SCHED_CLOCK_H
#define _LINUX_SCHED_CLOCK_H

#include <linux/smp.h>

u64 sched_clock(void);
u64 local_clock(void);

#endif
