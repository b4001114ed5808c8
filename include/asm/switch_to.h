/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_SWITCH_TO_H
#define _ASM_SWITCH_TO_H

#include <linux/sched.h>

#endif
