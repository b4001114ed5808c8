/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_IOCTL_H
#define _ASM_IOCTL_H

#include <linux/ioctl.h>

#endif
