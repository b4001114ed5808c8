/* CPUs that come and go. */
#ifndef _LINUX_CPU_H
#define _LINUX_CPU_H

#include <linux/device.h>

/* The set of CPUs never changes here, so there is nothing to hold still. */
#define cpu_hotplug_disable() might_sleep()
#define cpu_hotplug_enable() might_sleep()

#endif
