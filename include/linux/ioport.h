/* Claiming ranges of addresses and ports. */
#ifndef _LINUX_IOPORT_H
#define _LINUX_IOPORT_H

#include <linux/bits.h>
#include <linux/minmax.h>

#define IORESOURCE_IO	0x100
#define IORESOURCE_MEM	0x200
#define IORESOURCE_IRQ	0x400
#define IORESOURCE_DMA	0x800

struct device;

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

struct resource *request_region(resource_size_t start, resource_size_t n, const char *name);
void release_region(resource_size_t start, resource_size_t n);
struct resource *request_mem_region(resource_size_t start, resource_size_t n, const char *name);
void release_mem_region(resource_size_t start, resource_size_t n);
struct resource *devm_request_mem_region(struct device *dev, resource_size_t start,
					 resource_size_t n, const char *name);

#define DEFINE_RES_NAMED(first, size, label, type) \
	(struct resource){ .start = (first), .end = (first) + (size) - 1, .name = (label), \
			   .flags = (type) }
#define DEFINE_RES_IO_NAMED(start, size, name) DEFINE_RES_NAMED(start, size, name, IORESOURCE_IO)
#define DEFINE_RES_MEM_NAMED(start, size, name) DEFINE_RES_NAMED(start, size, name, IORESOURCE_MEM)
#define DEFINE_RES_IRQ_NAMED(irq, name) DEFINE_RES_NAMED(irq, 1, name, IORESOURCE_IRQ)
#define DEFINE_RES_DMA_NAMED(channel, name) DEFINE_RES_NAMED(channel, 1, name, IORESOURCE_DMA)
#define DEFINE_RES_IO(start, size) DEFINE_RES_IO_NAMED(start, size, NULL)
#define DEFINE_RES_MEM(start, size) DEFINE_RES_MEM_NAMED(start, size, NULL)
#define DEFINE_RES_IRQ(irq) DEFINE_RES_IRQ_NAMED(irq, NULL)
#define DEFINE_RES_DMA(channel) DEFINE_RES_DMA_NAMED(channel, NULL)

#endif
