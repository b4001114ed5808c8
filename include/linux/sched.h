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
#include <uapi/linux/sched.h>

#define TASK_RUNNING		0
#define TASK_INTERRUPTIBLE	0x1
#define TASK_UNINTERRUPTIBLE	0x2
#define __TASK_STOPPED		0x4
#define __TASK_TRACED		0x8
#define EXIT_DEAD		0x10
#define EXIT_ZOMBIE		0x20
#define TASK_PARKED		0x40
#define TASK_DEAD		0x80
#define TASK_WAKEKILL		0x100
#define TASK_NOLOAD		0x400
#define TASK_KILLABLE		0x102
#define TASK_STOPPED		0x104
#define TASK_TRACED		0x8
#define TASK_IDLE		0x402
#define TASK_NORMAL		0x3

#define MIN_NICE		(-20)
#define MAX_NICE		19
#define MAX_RT_PRIO		100
#define DEFAULT_PRIO		120
#define MAX_PRIO		140

#define MAX_SCHEDULE_TIMEOUT	0x7fffffffffffffffL
#define PF_WQ_WORKER		0x20
#define PF_KTHREAD		0x200000

struct cred;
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
	int static_prio;
	int normal_prio;
	unsigned int rt_priority;
	unsigned int policy;
	struct list_head tasks;
	struct mm_struct *mm;
	int exit_state;
	pid_t pid;
	pid_t tgid;
	struct task_struct __rcu *real_parent;
	struct task_struct __rcu *parent;
	struct list_head children;
	struct list_head sibling;
	struct task_struct *group_leader;
	const struct cred __rcu *real_cred;
	const struct cred __rcu *cred;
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

#define task_is_running(task) ((task)->__state == TASK_RUNNING)
#define get_current_state() (current->__state)

#endif
