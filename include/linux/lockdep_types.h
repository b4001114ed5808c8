/* The types of <linux/lockdep.h>, for headers that embed them. */
#ifndef _LINUX_LOCKDEP_TYPES_H
#define _LINUX_LOCKDEP_TYPES_H

#include <linux/types.h>

struct lock_class_key { /* private */ };

#endif
