/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_PARAM_H
#define _ASM_PARAM_H

#include <linux/param.h>

#endif
