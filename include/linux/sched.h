/* Tasks, their states, and giving up the CPU. */
#ifndef _LINUX_SCHED_H
#define _LINUX_SCHED_H

#include <linux/hrtimer_types.h>
#include <linux/pid_types.h>
#include <linux/refcount.h>
#include <linux/seqlock.h>
#include <linux/signal.h>
#include <linux/timer_types.h>
#include <linux/uidgid.h>

#define TASK_RUNNING		0
#define TASK_INTERRUPTIBLE	0x1
#define TASK_UNINTERRUPTIBLE	0x2
#define TASK_DEAD		0x80
#define TASK_WAKEKILL		0x100
#define TASK_NOLOAD		0x400
#define TASK_KILLABLE		0x102
#define TASK_IDLE		0x402
#define TASK_NORMAL		0x3

#define MAX_SCHEDULE_TIMEOUT	0x7fffffffffffffffL
#define PF_WQ_WORKER		0x20
#define PF_KTHREAD		0x200000

struct mm_struct;
struct signal_struct;

enum {
	TASK_COMM_LEN = 16,
};

struct task_struct {
#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 14, 0)
	union {
		unsigned int __state;
		unsigned int state;
	};
#else
	unsigned int __state;
#endif
	unsigned int flags;
	int prio;
	struct mm_struct *mm;
	pid_t pid;
	pid_t tgid;
	struct task_struct __rcu *real_parent;
	struct task_struct __rcu *parent;
	struct task_struct *group_leader;
	char comm[16];
	struct signal_struct *signal;
	sigset_t blocked;
	struct sigpending pending;
};

long schedule_timeout(long timeout);
long schedule_timeout_interruptible(long timeout);
long schedule_timeout_killable(long timeout);
long schedule_timeout_uninterruptible(long timeout);
long schedule_timeout_idle(long timeout);
void schedule(void);
char task_state_to_char(struct task_struct *tsk);
void set_user_nice(struct task_struct *p, long nice);
int task_nice(const struct task_struct *p);
void yield(void);
int wake_up_state(struct task_struct *tsk, unsigned int state);
int wake_up_process(struct task_struct *tsk);
bool need_resched(void);
unsigned int task_cpu(const struct task_struct *p);

void set_current_state(unsigned int state);
void __set_current_state(unsigned int state);
int cond_resched(void);

char *get_task_comm(char *buf, struct task_struct *tsk);

#endif
