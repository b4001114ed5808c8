/* Interrupt handlers and tasklets. */
#ifndef _LINUX_INTERRUPT_H
#define _LINUX_INTERRUPT_H

#include <linux/hardirq.h>
#include <linux/hrtimer.h>
#include <linux/irqreturn.h>
#include <linux/kref.h>
#include <linux/workqueue.h>

#define IRQF_TRIGGER_NONE	0
#define IRQF_TRIGGER_RISING	0x1
#define IRQF_TRIGGER_FALLING	0x2
#define IRQF_TRIGGER_HIGH	0x4
#define IRQF_TRIGGER_LOW	0x8
#define IRQF_TRIGGER_MASK	0xf
#define IRQF_SHARED		0x80
#define IRQF_PROBE_SHARED	0x100
#define IRQF_NOBALANCING	0x800
#define IRQF_ONESHOT		0x2000
#define IRQF_NO_SUSPEND		0x4000
#define IRQF_NO_THREAD		0x10000
#define IRQF_NO_AUTOEN		0x80000
#define IRQF_COND_ONESHOT	0x200000

struct device;

typedef irqreturn_t (*irq_handler_t)(int, void *);

struct tasklet_struct {
	union {
		void (*callback)(struct tasklet_struct *t);
		void (*func)(unsigned long data);
	};
	unsigned long data;
};

__must_check int request_threaded_irq(unsigned int irq, irq_handler_t handler,
				      irq_handler_t thread_fn, unsigned long flags,
				      const char *name, void *dev);
__must_check int request_irq(unsigned int irq, irq_handler_t handler, unsigned long flags,
			     const char *name, void *dev);
const void *free_irq(unsigned int, void *);
__must_check int devm_request_threaded_irq(struct device *dev, unsigned int irq,
					   irq_handler_t handler, irq_handler_t thread_fn,
					   unsigned long irqflags, const char *devname,
					   void *dev_id);
__must_check int devm_request_irq(struct device *dev, unsigned int irq, irq_handler_t handler,
				  unsigned long irqflags, const char *devname, void *dev_id);
void devm_free_irq(struct device *dev, unsigned int irq, void *dev_id);
void disable_irq_nosync(unsigned int irq);
void disable_irq(unsigned int irq);
void enable_irq(unsigned int irq);
void irq_wake_thread(unsigned int irq, void *dev_id);
int irq_inject_interrupt(unsigned int irq);
int irq_set_irq_wake(unsigned int irq, unsigned int on);
int enable_irq_wake(unsigned int irq);
int disable_irq_wake(unsigned int irq);
void tasklet_schedule(struct tasklet_struct *t);
void tasklet_hi_schedule(struct tasklet_struct *t);
void tasklet_disable_nosync(struct tasklet_struct *t);
void tasklet_disable_in_atomic(struct tasklet_struct *t);
void tasklet_disable(struct tasklet_struct *t);
void tasklet_enable(struct tasklet_struct *t);
void tasklet_kill(struct tasklet_struct *t);
void tasklet_init(struct tasklet_struct *t, void (*func)(unsigned long), unsigned long data);
void tasklet_setup(struct tasklet_struct *t, void (*callback)(struct tasklet_struct *));

#define __tasklet_with_data(name, func, data, disabled) \
	struct tasklet_struct name = __kmod_initializer("tasklet_init", \
		__kmod_typed(__typeof__(void (*)(unsigned long)), func), (unsigned long)(data), disabled)
#define __tasklet_with_callback(name, callback, disabled) \
	struct tasklet_struct name = __kmod_initializer("tasklet_setup", \
		__kmod_typed(__typeof__(void (*)(struct tasklet_struct *)), callback), disabled)

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 9, 0)
#define DECLARE_TASKLET(name, func, data) __tasklet_with_data(name, func, data, 0)
#define DECLARE_TASKLET_DISABLED(name, func, data) __tasklet_with_data(name, func, data, 1)
#else
#define DECLARE_TASKLET(name, callback) __tasklet_with_callback(name, callback, 0)
#define DECLARE_TASKLET_DISABLED(name, callback) __tasklet_with_callback(name, callback, 1)
#endif
#define DECLARE_TASKLET_OLD(name, func) __tasklet_with_data(name, func, 0, 0)
#define DECLARE_TASKLET_DISABLED_OLD(name, func) __tasklet_with_data(name, func, 0, 1)
#define from_tasklet(var, tasklet, member) container_of(tasklet, __typeof__(*var), member)

unsigned long probe_irq_on(void);
int probe_irq_off(unsigned long mask);

#endif
