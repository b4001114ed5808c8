/* Locks that sleep. */
#ifndef _LINUX_MUTEX_H
#define _LINUX_MUTEX_H

#include <linux/spinlock.h>

struct mutex { /* private */ };

void mutex_destroy(struct mutex *lock);
bool mutex_is_locked(struct mutex *lock);
void mutex_lock(struct mutex *lock);
__must_check int mutex_lock_interruptible(struct mutex *lock);
__must_check int mutex_lock_killable(struct mutex *lock);
void mutex_lock_io(struct mutex *lock);
int mutex_trylock(struct mutex *lock);
void mutex_unlock(struct mutex *lock);
int atomic_dec_and_mutex_lock(atomic_t *cnt, struct mutex *lock);

void mutex_init(struct mutex *lock);
void mutex_lock_nested(struct mutex *lock, unsigned int subclass);
__must_check int mutex_lock_interruptible_nested(struct mutex *lock, unsigned int subclass);
__must_check int mutex_lock_killable_nested(struct mutex *lock, unsigned int subclass);

#define mutex_lock_nest_lock(lock, nest_lock) \
	__kmod_call(void, "mutex_lock_nest_lock", __kmod_typed(struct mutex *, lock), nest_lock)

#define __MUTEX_INITIALIZER(name) __kmod_initializer("mutex_init")
#define DEFINE_MUTEX(name) struct mutex name = __MUTEX_INITIALIZER(name)

/* The classes of guard() and scoped_guard(). */
#define __class_new_mutex(lock) __guard_of(lock, (mutex_lock(__lock), true))
#define __class_new_mutex_try(lock) __guard_of(lock, mutex_trylock(__lock))
#define __class_end_mutex_try __class_end_mutex
#define __class_new_mutex_intr(lock) __guard_of(lock, mutex_lock_interruptible(__lock) == 0)
#define __class_end_mutex_intr __class_end_mutex

static inline void __class_end_mutex(struct __guard *g)
{
	if (g->held)
		mutex_unlock(g->lock);
}

#endif
