/* The control registers. */
#ifndef _ASM_PARAVIRT_H
#define _ASM_PARAVIRT_H

#include <linux/cpumask.h>
#include <asm/current.h>
#include <asm/pgtable_types.h>

unsigned long read_cr0(void);
void write_cr0(unsigned long x);

#endif
