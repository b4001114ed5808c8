/* Sleeping locks for many readers or one writer. */
#ifndef _LINUX_RWSEM_H
#define _LINUX_RWSEM_H

#include <linux/spinlock.h>

struct rw_semaphore { /* private */ };

int rwsem_is_locked(struct rw_semaphore *sem);
int rwsem_is_contended(struct rw_semaphore *sem);
void rwsem_assert_held(const struct rw_semaphore *sem);
void rwsem_assert_held_write(const struct rw_semaphore *sem);
void down_read(struct rw_semaphore *sem);
__must_check int down_read_interruptible(struct rw_semaphore *sem);
__must_check int down_read_killable(struct rw_semaphore *sem);
int down_read_trylock(struct rw_semaphore *sem);
void down_write(struct rw_semaphore *sem);
__must_check int down_write_killable(struct rw_semaphore *sem);
int down_write_trylock(struct rw_semaphore *sem);
void up_read(struct rw_semaphore *sem);
void up_write(struct rw_semaphore *sem);
void downgrade_write(struct rw_semaphore *sem);

void init_rwsem(struct rw_semaphore *sem);
void down_read_nested(struct rw_semaphore *sem, int subclass);
void down_write_nested(struct rw_semaphore *sem, int subclass);

#define __RWSEM_INITIALIZER(name) __kmod_initializer("init_rwsem")
#define DECLARE_RWSEM(name) struct rw_semaphore name = __RWSEM_INITIALIZER(name)

/* The classes of guard() and scoped_guard(). */
#define __class_new_rwsem_read(lock) __guard_of(lock, (down_read(__lock), true))
#define __class_new_rwsem_read_try(lock) __guard_of(lock, down_read_trylock(__lock))
#define __class_end_rwsem_read_try __class_end_rwsem_read
#define __class_new_rwsem_read_intr(lock) __guard_of(lock, down_read_interruptible(__lock) == 0)
#define __class_end_rwsem_read_intr __class_end_rwsem_read
#define __class_new_rwsem_write(lock) __guard_of(lock, (down_write(__lock), true))
#define __class_new_rwsem_write_try(lock) __guard_of(lock, down_write_trylock(__lock))
#define __class_end_rwsem_write_try __class_end_rwsem_write

static inline void __class_end_rwsem_read(struct __guard *g)
{
	if (g->held)
		up_read(g->lock);
}

static inline void __class_end_rwsem_write(struct __guard *g)
{
	if (g->held)
		up_write(g->lock);
}

#endif
