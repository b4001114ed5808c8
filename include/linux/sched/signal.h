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

#endif
