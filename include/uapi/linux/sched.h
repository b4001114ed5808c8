/* Scheduling policies. */
#ifndef _UAPI_LINUX_SCHED_H
#define _UAPI_LINUX_SCHED_H

#include <linux/types.h>

#define SCHED_NORMAL		0
#define SCHED_FIFO		1
#define SCHED_RR		2

#endif
