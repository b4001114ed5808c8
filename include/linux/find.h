/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_FIND_H
#define _LINUX_FIND_H

#include <linux/bitmap.h>

#endif
