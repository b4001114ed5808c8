/* Nothing of its own here: it makes other headers visible, as it does on Linux. */
#ifndef _LINUX_RWLOCK_TYPES_H
#define _LINUX_RWLOCK_TYPES_H

#include <linux/spinlock.h>

#endif
