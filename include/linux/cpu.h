/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_CPU_H
#define _LINUX_CPU_H

#include <linux/device.h>

#endif
