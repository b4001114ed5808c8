/* The types of <linux/spinlock.h>, for headers that embed them. */
#ifndef _LINUX_SPINLOCK_TYPES_RAW_H
#define _LINUX_SPINLOCK_TYPES_RAW_H

#include <linux/lockdep_types.h>
#include <asm/byteorder.h>

struct raw_spinlock { /* private */ };

typedef struct raw_spinlock raw_spinlock_t;

#define __RAW_SPIN_LOCK_UNLOCKED(name) __kmod_initializer("raw_spin_lock_init")
#define DEFINE_RAW_SPINLOCK(name) raw_spinlock_t name = __RAW_SPIN_LOCK_UNLOCKED(name)

#endif
