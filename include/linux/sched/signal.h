/* The signals of a task, and walking all tasks. */
#ifndef _LINUX_SCHED_SIGNAL_H
#define _LINUX_SCHED_SIGNAL_H

#include <linux/cred.h>
#include <linux/hrtimer.h>
#include <linux/pid.h>
#include <linux/sched/task.h>

struct tty_struct;

struct signal_struct {
	struct tty_struct *tty;
};

void flush_signals(struct task_struct *);
int send_sig_info(int, struct kernel_siginfo *, struct task_struct *);
int kill_pid(struct pid *pid, int sig, int priv);
int send_sig(int, struct task_struct *, int);
int signal_pending(struct task_struct *p);
int fatal_signal_pending(struct task_struct *p);
int signal_pending_state(unsigned int state, struct task_struct *p);
struct pid *task_tgid(struct task_struct *task);

#define SEND_SIG_NOINFO ((struct kernel_siginfo *)0)
#define SEND_SIG_PRIV ((struct kernel_siginfo *)1)

struct task_struct *next_task(const struct task_struct *p);
struct task_struct *next_thread(struct task_struct *p);
struct task_struct *__next_thread(struct task_struct *p);
int get_nr_threads(struct task_struct *task);
bool thread_group_leader(struct task_struct *p);
bool same_thread_group(struct task_struct *p1, struct task_struct *p2);

#define for_each_process(p) for (p = next_task(&init_task); p != &init_task; p = next_task(p))
#define for_each_thread(p, t) for (t = (p)->group_leader; t; t = __next_thread(t))
#define for_each_process_thread(p, t) \
	for_each_process(p) \
		for_each_thread(p, t)
#define while_each_thread(first, t) while ((t = next_thread(t)) != (first))

#endif
