/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_FCNTL_H
#define _ASM_FCNTL_H

#include <linux/fcntl.h>

#endif
