/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_MMAN_H
#define _LINUX_MMAN_H

#include <linux/mm.h>

#endif
