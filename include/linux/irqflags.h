/* Keeping interrupts off this CPU. */
#ifndef _LINUX_IRQFLAGS_H
#define _LINUX_IRQFLAGS_H

#include <asm/paravirt.h>
#include <asm/ptrace.h>

void local_irq_disable(void);
void local_irq_enable(void);
void local_irq_restore(unsigned long flags);
int irqs_disabled(void);
int irqs_disabled_flags(unsigned long flags);

#define local_irq_save(flags) ((void)((flags) = __kmod_call(unsigned long, "local_irq_save")))
#define local_save_flags(flags) ((void)((flags) = __kmod_call(unsigned long, "local_save_flags")))

/* The classes of guard() and scoped_guard(). */
#define __class_new_irq() __guard_of(NULL, (local_irq_disable(), true))
#define __class_new_irqsave() __guard_of(NULL, (local_irq_save(__flags), true))

static inline void __class_end_irq(struct __guard *g)
{
	if (g->held)
		local_irq_enable();
}

static inline void __class_end_irqsave(struct __guard *g)
{
	if (g->held)
		local_irq_restore(g->flags);
}

#endif
