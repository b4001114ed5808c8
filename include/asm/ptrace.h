/* The registers that a probe sees. */
#ifndef _ASM_PTRACE_H
#define _ASM_PTRACE_H

#include <linux/bug.h>
#include <asm/current.h>
#include <asm/pgtable_types.h>

#define X86_CR0_WP_BIT	16
#define X86_CR0_WP	0x10000UL

struct pt_regs {
	unsigned long r15;
	unsigned long r14;
	unsigned long r13;
	unsigned long r12;
	unsigned long bp;
	unsigned long bx;
	unsigned long r11;
	unsigned long r10;
	unsigned long r9;
	unsigned long r8;
	unsigned long ax;
	unsigned long cx;
	unsigned long dx;
	unsigned long si;
	unsigned long di;
	unsigned long orig_ax;
	unsigned long ip;
	unsigned long cs;
	unsigned long flags;
	unsigned long sp;
	unsigned long ss;
};

unsigned long regs_return_value(struct pt_regs *regs);
void regs_set_return_value(struct pt_regs *regs, unsigned long rc);
unsigned long regs_get_kernel_argument(struct pt_regs *regs, unsigned int n);
unsigned long instruction_pointer(struct pt_regs *regs);
#define instruction_pointer(regs)	__kmod_address(instruction_pointer(regs))

#endif
