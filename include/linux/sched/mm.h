/* What an allocation may do in this context. */
#ifndef _LINUX_SCHED_MM_H
#define _LINUX_SCHED_MM_H

#include <linux/gfp.h>

void might_alloc(gfp_t gfp_mask);

#endif
