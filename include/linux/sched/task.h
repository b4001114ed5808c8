/* References to a task. */
#ifndef _LINUX_SCHED_TASK_H
#define _LINUX_SCHED_TASK_H

#include <linux/uaccess.h>

extern struct task_struct init_task;

struct task_struct *get_task_struct(struct task_struct *t);
void put_task_struct(struct task_struct *t);

/* For __free(put_task). */
static inline void __free_put_task(void *variable)
{
	struct task_struct *p = *(struct task_struct **)variable;

	if (p)
		put_task_struct(p);
}

#endif
