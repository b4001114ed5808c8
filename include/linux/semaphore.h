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

#endif
