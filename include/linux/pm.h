/* Power management. */
#ifndef _LINUX_PM_H
#define _LINUX_PM_H

#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/workqueue.h>

struct device;

struct pm_message {
	int event;
};

typedef struct pm_message pm_message_t;

struct dev_pm_ops {
	int (*prepare)(struct device *dev);
	void (*complete)(struct device *dev);
	int (*suspend)(struct device *dev);
	int (*resume)(struct device *dev);
	int (*freeze)(struct device *dev);
	int (*thaw)(struct device *dev);
	int (*poweroff)(struct device *dev);
	int (*restore)(struct device *dev);
	int (*suspend_late)(struct device *dev);
	int (*resume_early)(struct device *dev);
	int (*freeze_late)(struct device *dev);
	int (*thaw_early)(struct device *dev);
	int (*poweroff_late)(struct device *dev);
	int (*restore_early)(struct device *dev);
	int (*suspend_noirq)(struct device *dev);
	int (*resume_noirq)(struct device *dev);
	int (*freeze_noirq)(struct device *dev);
	int (*thaw_noirq)(struct device *dev);
	int (*poweroff_noirq)(struct device *dev);
	int (*restore_noirq)(struct device *dev);
	int (*runtime_suspend)(struct device *dev);
	int (*runtime_resume)(struct device *dev);
	int (*runtime_idle)(struct device *dev);
};

/* Power management is always configured, so none of these leaves anything out. */
#define pm_ptr(pointer) (pointer)
#define pm_sleep_ptr(pointer) (pointer)

#define SYSTEM_SLEEP_PM_OPS(down, up) \
	.suspend = down, .freeze = down, .poweroff = down, .resume = up, .thaw = up, .restore = up,
#define SET_SYSTEM_SLEEP_PM_OPS(down, up) SYSTEM_SLEEP_PM_OPS(down, up)
#define DEFINE_SIMPLE_DEV_PM_OPS(name, down, up) \
	const struct dev_pm_ops name = { SYSTEM_SLEEP_PM_OPS(down, up) }
#define SIMPLE_DEV_PM_OPS(name, down, up) __maybe_unused DEFINE_SIMPLE_DEV_PM_OPS(name, down, up)

#endif
