/* References to a task. */
#ifndef _LINUX_SCHED_TASK_H
#define _LINUX_SCHED_TASK_H

#include <linux/uaccess.h>

extern struct task_struct init_task;

struct task_struct *get_task_struct(struct task_struct *t);
void put_task_struct(struct task_struct *t);
void task_lock(struct task_struct *p);
void task_unlock(struct task_struct *p);

/* For __free(put_task). */
static inline void __free_put_task(void *variable)
{
	struct task_struct *p = *(struct task_struct **)variable;

	if (p)
		put_task_struct(p);
}

/* For guard(task_lock). */
#define __class_new_task_lock(lock) __guard_of(lock, (task_lock(__lock), true))

static inline void __class_end_task_lock(struct __guard *g)
{
	if (g->held)
		task_unlock(g->lock);
}

#endif
