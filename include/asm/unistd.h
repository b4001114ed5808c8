/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _ASM_UNISTD_H
#define _ASM_UNISTD_H

#include <linux/unistd.h>

#endif
