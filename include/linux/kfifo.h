/* Ring buffers for one reader and one writer. */
#ifndef _LINUX_KFIFO_H
#define _LINUX_KFIFO_H

#include <linux/spinlock.h>

#endif
