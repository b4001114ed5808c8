/* How many CPUs there may be. */
#ifndef _LINUX_THREADS_H
#define _LINUX_THREADS_H

#include <linux/kconfig.h>

#define NR_CPUS CONFIG_NR_CPUS

#endif
