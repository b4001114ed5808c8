/* Process ids. */
#ifndef _LINUX_PID_H
#define _LINUX_PID_H

#include <linux/rculist.h>
#include <linux/sched.h>
#include <linux/wait.h>

struct pid { /* private */ };

struct pid *get_pid(struct pid *pid);
void put_pid(struct pid *pid);
struct task_struct *pid_task(struct pid *pid, enum pid_type);
struct task_struct *get_pid_task(struct pid *pid, enum pid_type);
struct pid *get_task_pid(struct task_struct *task, enum pid_type type);
struct pid *find_vpid(int nr);
struct pid *find_get_pid(int nr);
pid_t pid_nr(struct pid *pid);
pid_t pid_vnr(struct pid *pid);
struct pid *task_pid(struct task_struct *task);
pid_t task_pid_nr(struct task_struct *tsk);
pid_t task_pid_vnr(struct task_struct *tsk);
pid_t task_tgid_nr(struct task_struct *tsk);
pid_t task_tgid_vnr(struct task_struct *tsk);

#endif
