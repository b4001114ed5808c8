/* Waiting for interrupt handlers. */
#ifndef _LINUX_HARDIRQ_H
#define _LINUX_HARDIRQ_H

#include <linux/percpu.h>

void synchronize_irq(unsigned int irq);

#endif
