/* The task that is running. */
#ifndef _ASM_CURRENT_H
#define _ASM_CURRENT_H

#include <linux/build_bug.h>
#include <linux/cache.h>
#include <linux/percpu-defs.h>
#include <linux/threads.h>

struct task_struct;

#define get_current() current
#define current __kmod_value(struct task_struct *, "current")

#endif
