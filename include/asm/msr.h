/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_MSR_H
#define _ASM_MSR_H

#include <linux/ioctl.h>
#include <linux/percpu.h>

#endif
