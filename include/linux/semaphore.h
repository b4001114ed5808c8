/* Counting semaphores. */
#ifndef _LINUX_SEMAPHORE_H
#define _LINUX_SEMAPHORE_H

#include <linux/spinlock.h>

struct semaphore { /* private */ };

void sema_init(struct semaphore *sem, int val);
void down(struct semaphore *sem);
__must_check int down_interruptible(struct semaphore *sem);
__must_check int down_killable(struct semaphore *sem);
__must_check int down_trylock(struct semaphore *sem);
__must_check int down_timeout(struct semaphore *sem, long jiffies);
void up(struct semaphore *sem);

#define __SEMAPHORE_INITIALIZER(name, count) __kmod_initializer("sema_init", (int)(count))

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 4, 0)
#define DEFINE_SEMAPHORE(name) struct semaphore name = __SEMAPHORE_INITIALIZER(name, 1)
#else
#define DEFINE_SEMAPHORE(name, count) struct semaphore name = __SEMAPHORE_INITIALIZER(name, count)
#endif

#endif
