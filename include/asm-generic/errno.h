/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_GENERIC_ERRNO_H
#define _ASM_GENERIC_ERRNO_H

#include <linux/errno.h>

#endif
