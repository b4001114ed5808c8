/* Claiming ranges of addresses and ports. */
#ifndef _LINUX_IOPORT_H
#define _LINUX_IOPORT_H

#include <linux/bits.h>
#include <linux/minmax.h>

#define IORESOURCE_IO	0x100
#define IORESOURCE_MEM	0x200
#define IORESOURCE_IRQ	0x400
#define IORESOURCE_DMA	0x800

struct resource {
	resource_size_t start;
	resource_size_t end;
	const char *name;
	unsigned long flags;
	unsigned long desc;
	struct resource *parent;
	struct resource *sibling;
	struct resource *child;
};

resource_size_t resource_size(const struct resource *res);
unsigned long resource_type(const struct resource *res);

#endif
