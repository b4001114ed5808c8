/* Allocating a value for each CPU. */
#ifndef _LINUX_PERCPU_H
#define _LINUX_PERCPU_H

#include <linux/sched.h>

void free_percpu(void __percpu *__pdata);

#endif
