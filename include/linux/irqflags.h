/* Keeping interrupts off this CPU. */
#ifndef _LINUX_IRQFLAGS_H
#define _LINUX_IRQFLAGS_H

#include <asm/paravirt.h>
#include <asm/ptrace.h>

#endif
