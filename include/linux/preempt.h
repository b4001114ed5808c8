/* Preemption, and which context the code runs in. */
#ifndef _LINUX_PREEMPT_H
#define _LINUX_PREEMPT_H

#include <linux/args.h>
#include <linux/cleanup.h>
#include <asm/current.h>

int preempt_count(void);

#endif
