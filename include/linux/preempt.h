/* Preemption, and which context the code runs in. */
#ifndef _LINUX_PREEMPT_H
#define _LINUX_PREEMPT_H

#include <linux/args.h>
#include <linux/cleanup.h>
#include <asm/current.h>

int preempt_count(void);

void preempt_disable(void);
void preempt_enable(void);
void preempt_enable_no_resched(void);
int preemptible(void);
int in_atomic(void);
int in_task(void);

/* The fields of preempt_count(). */
#define PREEMPT_MASK	0xffUL
#define SOFTIRQ_MASK	0xff00UL
#define HARDIRQ_MASK	0xf0000UL
#define NMI_MASK	0xf00000UL
#define SOFTIRQ_OFFSET	0x100UL

#define softirq_count() (preempt_count() & SOFTIRQ_MASK)
#define hardirq_count() (preempt_count() & HARDIRQ_MASK)
#define irq_count() (preempt_count() & (SOFTIRQ_MASK | HARDIRQ_MASK | NMI_MASK))
#define in_nmi() (preempt_count() & NMI_MASK)
#define in_serving_softirq() (preempt_count() & SOFTIRQ_OFFSET)
#define in_softirq() softirq_count()
#define in_hardirq() hardirq_count()
#define in_irq() hardirq_count()
#define in_interrupt() irq_count()

/* The classes of guard() and scoped_guard(). */
#define __class_new_preempt() __guard_of(NULL, (preempt_disable(), true))

static inline void __class_end_preempt(struct __guard *g)
{
	if (g->held)
		preempt_enable();
}

#endif
