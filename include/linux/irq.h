/* How an interrupt line is triggered. */
#ifndef _LINUX_IRQ_H
#define _LINUX_IRQ_H

#include <linux/io.h>
#include <linux/irqreturn.h>
#include <linux/kobject.h>
#include <linux/slab.h>

enum {
	IRQ_TYPE_NONE = 0,
	IRQ_TYPE_EDGE_RISING = 0x1,
	IRQ_TYPE_EDGE_FALLING = 0x2,
	IRQ_TYPE_EDGE_BOTH = 0x3,
	IRQ_TYPE_LEVEL_HIGH = 0x4,
	IRQ_TYPE_LEVEL_LOW = 0x8,
};

int irq_set_irq_type(unsigned int irq, unsigned int type);
u32 irq_get_trigger_type(unsigned int irq);

#endif
