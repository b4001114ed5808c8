/* Wait queues. */
#ifndef _LINUX_WAIT_H
#define _LINUX_WAIT_H

#include <linux/spinlock.h>

#define WQ_FLAG_EXCLUSIVE	0x1
#define WQ_FLAG_WOKEN		0x2

struct task_struct;
struct wait_queue_entry;

typedef struct wait_queue_entry wait_queue_entry_t;
typedef int (*wait_queue_func_t)(struct wait_queue_entry *wq_entry, unsigned int mode, int flags,
				 void *key);

struct wait_queue_entry {
	unsigned int flags;
	void *private;
	wait_queue_func_t func;
};

struct wait_queue_head { /* private */ };

typedef struct wait_queue_head wait_queue_head_t;

int default_wake_function(struct wait_queue_entry *wq_entry, unsigned int mode, int flags,
			  void *key);
void init_waitqueue_entry(struct wait_queue_entry *wq_entry, struct task_struct *p);
void init_waitqueue_func_entry(struct wait_queue_entry *wq_entry, wait_queue_func_t func);
int waitqueue_active(struct wait_queue_head *wq_head);
bool wq_has_sleeper(struct wait_queue_head *wq_head);
void add_wait_queue(struct wait_queue_head *wq_head, struct wait_queue_entry *wq_entry);
void add_wait_queue_exclusive(struct wait_queue_head *wq_head, struct wait_queue_entry *wq_entry);
void remove_wait_queue(struct wait_queue_head *wq_head, struct wait_queue_entry *wq_entry);
void prepare_to_wait(struct wait_queue_head *wq_head, struct wait_queue_entry *wq_entry, int state);
bool prepare_to_wait_exclusive(struct wait_queue_head *wq_head, struct wait_queue_entry *wq_entry,
			       int state);
void finish_wait(struct wait_queue_head *wq_head, struct wait_queue_entry *wq_entry);
long wait_woken(struct wait_queue_entry *wq_entry, unsigned int mode, long timeout);
int woken_wake_function(struct wait_queue_entry *wq_entry, unsigned int mode, int sync, void *key);
int autoremove_wake_function(struct wait_queue_entry *wq_entry, unsigned int mode, int sync,
			     void *key);

void init_waitqueue_head(struct wait_queue_head *wq_head);
void init_wait(struct wait_queue_entry *wait);
void wake_up(struct wait_queue_head *wq_head);
void wake_up_nr(struct wait_queue_head *wq_head, int nr);
void wake_up_all(struct wait_queue_head *wq_head);
void wake_up_poll(struct wait_queue_head *wq_head, __poll_t events);
void wake_up_interruptible(struct wait_queue_head *wq_head);
void wake_up_interruptible_nr(struct wait_queue_head *wq_head, int nr);
void wake_up_interruptible_all(struct wait_queue_head *wq_head);
void wake_up_interruptible_poll(struct wait_queue_head *wq_head, __poll_t events);
void wake_up_interruptible_sync(struct wait_queue_head *wq_head);

#define __WAIT_QUEUE_HEAD_INITIALIZER(name) __kmod_initializer("init_waitqueue_head")
#define DECLARE_WAIT_QUEUE_HEAD(name) \
	struct wait_queue_head name = __WAIT_QUEUE_HEAD_INITIALIZER(name)
#define DECLARE_WAIT_QUEUE_HEAD_ONSTACK(name) DECLARE_WAIT_QUEUE_HEAD(name)

#define DECLARE_WAITQUEUE(name, task) \
	struct wait_queue_entry name = \
		__kmod_initializer("init_waitqueue_entry", __kmod_typed(struct task_struct *, task))
#define DEFINE_WAIT(name) struct wait_queue_entry name = __kmod_initializer("init_wait")
#define DEFINE_WAIT_FUNC(name, function) \
	struct wait_queue_entry name = \
		__kmod_initializer("init_wait", __kmod_typed(wait_queue_func_t, function))

/* The kernel evaluates the condition again at each wake-up. */
#define __wait_call(type, name, wq_head, condition, ...) \
	__kmod_call(type, name, __kmod_typed(struct wait_queue_head *, &(wq_head)), \
		    __kmod_closure(!!(condition)), ##__VA_ARGS__)

#define wait_event(wq_head, condition) \
	__wait_call(void, "wait_event", wq_head, condition)
#define wait_event_idle(wq_head, condition) \
	__wait_call(void, "wait_event_idle", wq_head, condition)
#define wait_event_idle_exclusive(wq_head, condition) \
	__wait_call(void, "wait_event_idle_exclusive", wq_head, condition)
#define wait_event_interruptible(wq_head, condition) \
	__wait_call(int, "wait_event_interruptible", wq_head, condition)
#define wait_event_interruptible_exclusive(wq_head, condition) \
	__wait_call(int, "wait_event_interruptible_exclusive", wq_head, condition)
#define wait_event_killable(wq_head, condition) \
	__wait_call(int, "wait_event_killable", wq_head, condition)
#define wait_event_killable_exclusive(wq_head, condition) \
	__wait_call(int, "wait_event_killable_exclusive", wq_head, condition)
#define wait_event_freezable(wq_head, condition) \
	__wait_call(int, "wait_event_freezable", wq_head, condition)

#define wait_event_timeout(wq_head, condition, timeout) \
	__wait_call(long, "wait_event_timeout", wq_head, condition, (long)(timeout))
#define wait_event_idle_timeout(wq_head, condition, timeout) \
	__wait_call(long, "wait_event_idle_timeout", wq_head, condition, (long)(timeout))
#define wait_event_interruptible_timeout(wq_head, condition, timeout) \
	__wait_call(long, "wait_event_interruptible_timeout", wq_head, condition, (long)(timeout))
#define wait_event_killable_timeout(wq_head, condition, timeout) \
	__wait_call(long, "wait_event_killable_timeout", wq_head, condition, (long)(timeout))
#define wait_event_freezable_timeout(wq_head, condition, timeout) \
	__wait_call(long, "wait_event_freezable_timeout", wq_head, condition, (long)(timeout))
#define wait_event_hrtimeout(wq_head, condition, timeout) \
	__wait_call(int, "wait_event_hrtimeout", wq_head, condition, (ktime_t)(timeout))
#define wait_event_interruptible_hrtimeout(wq_head, condition, timeout) \
	__wait_call(int, "wait_event_interruptible_hrtimeout", wq_head, condition, (ktime_t)(timeout))

#define wait_event_lock_irq(wq_head, condition, lock) \
	__wait_call(void, "wait_event_lock_irq", wq_head, condition, &(lock))
#define wait_event_interruptible_lock_irq(wq_head, condition, lock) \
	__wait_call(int, "wait_event_interruptible_lock_irq", wq_head, condition, &(lock))
#define wait_event_lock_irq_timeout(wq_head, condition, lock, timeout) \
	__wait_call(long, "wait_event_lock_irq_timeout", wq_head, condition, &(lock), \
		    (long)(timeout))
#define wait_event_interruptible_lock_irq_timeout(wq_head, condition, lock, timeout) \
	__wait_call(long, "wait_event_interruptible_lock_irq_timeout", wq_head, condition, &(lock), \
		    (long)(timeout))

#endif
