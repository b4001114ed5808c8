/* The registers of a system call. */
#ifndef _ASM_SYSCALL_H
#define _ASM_SYSCALL_H

#include <linux/sched.h>
#include <linux/unistd.h>

typedef long (*sys_call_ptr_t)(const struct pt_regs *);

#endif
