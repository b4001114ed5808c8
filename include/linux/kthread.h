/* Kernel threads, and workers that run on one. */
#ifndef _LINUX_KTHREAD_H
#define _LINUX_KTHREAD_H

#include <linux/sched.h>

struct completion;
struct kthread_work;

typedef void (*kthread_work_func_t)(struct kthread_work *work);

struct kthread_worker {
	struct task_struct *task;
};

struct kthread_work {
	kthread_work_func_t func;
};

struct kthread_delayed_work {
	struct kthread_work work;
	struct timer_list timer;
};

struct task_struct *kthread_create_on_cpu(int (*threadfn)(void *data), void *data, unsigned int cpu,
		const char *namefmt);
struct task_struct *kthread_run_on_cpu(int (*threadfn)(void *data), void *data, unsigned int cpu,
						       const char *namefmt);
void kthread_bind(struct task_struct *k, unsigned int cpu);
int kthread_stop(struct task_struct *k);
int kthread_stop_put(struct task_struct *k);
bool kthread_should_stop(void);
bool kthread_should_park(void);
void *kthread_data(struct task_struct *k);
int kthread_park(struct task_struct *k);
void kthread_unpark(struct task_struct *k);
void kthread_parkme(void);
__noreturn void kthread_exit(long result);
__noreturn void kthread_complete_and_exit(struct completion *, long);
int kthread_worker_fn(void *worker_ptr);
__printf(2, 3) struct kthread_worker *kthread_create_worker(unsigned int flags,
		const char namefmt[], ...);
__printf(3, 4) struct kthread_worker *kthread_create_worker_on_cpu(int cpu, unsigned int flags,
		const char namefmt[], ...);
bool kthread_queue_work(struct kthread_worker *worker, struct kthread_work *work);
bool kthread_queue_delayed_work(struct kthread_worker *worker, struct kthread_delayed_work *dwork,
				unsigned long delay);
bool kthread_mod_delayed_work(struct kthread_worker *worker, struct kthread_delayed_work *dwork,
			      unsigned long delay);
void kthread_flush_work(struct kthread_work *work);
void kthread_flush_worker(struct kthread_worker *worker);
bool kthread_cancel_work_sync(struct kthread_work *work);
bool kthread_cancel_delayed_work_sync(struct kthread_delayed_work *work);
void kthread_destroy_worker(struct kthread_worker *worker);

__printf(3, 4) struct task_struct *kthread_create(int (*threadfn)(void *data), void *data,
						  const char *namefmt, ...);
__printf(3, 4) struct task_struct *kthread_run(int (*threadfn)(void *data), void *data,
					       const char *namefmt, ...);

void kthread_init_worker(struct kthread_worker *worker);
void kthread_init_work(struct kthread_work *work, kthread_work_func_t fn);
void kthread_init_delayed_work(struct kthread_delayed_work *dwork, kthread_work_func_t fn);

#define KTHREAD_WORK_INIT(name, fn) \
	__kmod_initializer("kthread_init_work", __kmod_typed(kthread_work_func_t, fn))
#define KTHREAD_DELAYED_WORK_INIT(name, fn) \
	__kmod_initializer("kthread_init_delayed_work", __kmod_typed(kthread_work_func_t, fn))
#define DEFINE_KTHREAD_WORK(name, fn) struct kthread_work name = KTHREAD_WORK_INIT(name, fn)
#define DEFINE_KTHREAD_DELAYED_WORK(name, fn) \
	struct kthread_delayed_work name = KTHREAD_DELAYED_WORK_INIT(name, fn)

#endif
