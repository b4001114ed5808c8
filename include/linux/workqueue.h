/* Work that is run later, by a thread. */
#ifndef _LINUX_WORKQUEUE_H
#define _LINUX_WORKQUEUE_H

#include <linux/timer.h>

struct work_struct;

struct workqueue_struct { /* private */ };

typedef void (*work_func_t)(struct work_struct *work);

struct work_struct {
	work_func_t func;
};

enum wq_misc_consts {
	WORK_NR_COLORS = 0x10,
	WORK_CPU_UNBOUND = 8192,
	WORK_BUSY_PENDING = 0x1,
	WORK_BUSY_RUNNING = 0x2,
	WORKER_DESC_LEN = 32,
};

struct delayed_work {
	struct work_struct work;
	struct timer_list timer;
};

enum wq_flags {
	WQ_BH = 0x1,
	WQ_UNBOUND = 0x2,
	WQ_FREEZABLE = 0x4,
	WQ_MEM_RECLAIM = 0x8,
	WQ_HIGHPRI = 0x10,
	WQ_CPU_INTENSIVE = 0x20,
	WQ_SYSFS = 0x40,
	WQ_POWER_EFFICIENT = 0x80,
	WQ_PERCPU = 0x100,
	__WQ_DESTROYING = 0x8000,
	__WQ_DRAINING = 0x10000,
	__WQ_ORDERED = 0x20000,
	__WQ_LEGACY = 0x40000,
	__WQ_BH_ALLOWS = 0x11,
};

enum wq_consts {
	WQ_MAX_ACTIVE = 512,
	WQ_UNBOUND_MAX_ACTIVE = 512,
	WQ_DFL_ACTIVE = 256,
	WQ_DFL_MIN_ACTIVE = 8,
};

extern struct workqueue_struct *system_wq;
extern struct workqueue_struct *system_highpri_wq;
extern struct workqueue_struct *system_long_wq;
extern struct workqueue_struct *system_unbound_wq;
extern struct workqueue_struct *system_freezable_wq;
extern struct workqueue_struct *system_power_efficient_wq;

struct delayed_work *to_delayed_work(struct work_struct *work);
void destroy_work_on_stack(struct work_struct *work);
void destroy_delayed_work_on_stack(struct delayed_work *work);
__printf(1, 4) struct workqueue_struct *alloc_workqueue(const char *fmt, unsigned int flags,
							int max_active, ...);
void destroy_workqueue(struct workqueue_struct *wq);
bool queue_work_on(int cpu, struct workqueue_struct *wq, struct work_struct *work);
bool queue_delayed_work_on(int cpu, struct workqueue_struct *wq, struct delayed_work *work,
			   unsigned long delay);
bool mod_delayed_work_on(int cpu, struct workqueue_struct *wq, struct delayed_work *dwork,
			 unsigned long delay);
void drain_workqueue(struct workqueue_struct *wq);
bool flush_work(struct work_struct *work);
bool cancel_work(struct work_struct *work);
bool cancel_work_sync(struct work_struct *work);
bool flush_delayed_work(struct delayed_work *dwork);
bool cancel_delayed_work(struct delayed_work *dwork);
bool cancel_delayed_work_sync(struct delayed_work *dwork);
bool disable_work(struct work_struct *work);
bool disable_work_sync(struct work_struct *work);
bool enable_work(struct work_struct *work);
bool disable_delayed_work(struct delayed_work *dwork);
bool disable_delayed_work_sync(struct delayed_work *dwork);
bool enable_delayed_work(struct delayed_work *dwork);
void workqueue_set_max_active(struct workqueue_struct *wq, int max_active);
struct work_struct *current_work(void);
unsigned int work_busy(struct work_struct *work);
bool queue_work(struct workqueue_struct *wq, struct work_struct *work);
bool queue_delayed_work(struct workqueue_struct *wq, struct delayed_work *dwork,
			unsigned long delay);
bool mod_delayed_work(struct workqueue_struct *wq, struct delayed_work *dwork, unsigned long delay);
bool schedule_work_on(int cpu, struct work_struct *work);
bool schedule_work(struct work_struct *work);
bool schedule_delayed_work_on(int cpu, struct delayed_work *dwork, unsigned long delay);
bool schedule_delayed_work(struct delayed_work *dwork, unsigned long delay);

void INIT_WORK(struct work_struct *work, work_func_t func);
void INIT_WORK_ONSTACK(struct work_struct *work, work_func_t func);
void INIT_DELAYED_WORK(struct delayed_work *work, work_func_t func);
void INIT_DELAYED_WORK_ONSTACK(struct delayed_work *work, work_func_t func);
void INIT_DEFERRABLE_WORK(struct delayed_work *work, work_func_t func);

#define __WORK_INITIALIZER(name, func) \
	__kmod_initializer("INIT_WORK", __kmod_typed(work_func_t, func))
#define __DELAYED_WORK_INITIALIZER(name, func, flags) \
	__kmod_initializer("INIT_DELAYED_WORK", __kmod_typed(work_func_t, func))
#define DECLARE_WORK(name, func) struct work_struct name = __WORK_INITIALIZER(name, func)
#define DECLARE_DELAYED_WORK(name, func) \
	struct delayed_work name = __DELAYED_WORK_INITIALIZER(name, func, 0)
#define DECLARE_DEFERRABLE_WORK(name, func) DECLARE_DELAYED_WORK(name, func)
#define from_work(var, work, member) container_of(work, __typeof__(*var), member)

__printf(1, 3) struct workqueue_struct *alloc_ordered_workqueue(const char *fmt, unsigned int flags,
								...);
struct workqueue_struct *create_workqueue(const char *name);
struct workqueue_struct *create_freezable_workqueue(const char *name);
struct workqueue_struct *create_singlethread_workqueue(const char *name);
void flush_workqueue(struct workqueue_struct *wq);
void flush_scheduled_work(void);
int work_pending(const struct work_struct *work);
int delayed_work_pending(const struct delayed_work *dwork);

#endif
