/* The time-stamp counter. */
#ifndef _ASM_TSC_H
#define _ASM_TSC_H

#include <linux/ioctl.h>
#include <linux/percpu.h>

typedef unsigned long long cycles_t;

cycles_t get_cycles(void);

#endif
