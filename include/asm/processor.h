/* What a busy loop tells the CPU. */
#ifndef _ASM_PROCESSOR_H
#define _ASM_PROCESSOR_H

#include <linux/irqflags.h>
#include <linux/math64.h>
#include <asm/page.h>

void cpu_relax(void);

#endif
