/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_HW_IRQ_H
#define _ASM_HW_IRQ_H

#include <linux/percpu.h>

#endif
