/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_KERNEL_STAT_H
#define _LINUX_KERNEL_STAT_H

#include <linux/interrupt.h>

#endif
