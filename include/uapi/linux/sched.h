/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _UAPI_LINUX_SCHED_H
#define _UAPI_LINUX_SCHED_H

#include <linux/types.h>

#endif
