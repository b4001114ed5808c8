/* Device registers, in memory and in ports. */
#ifndef _LINUX_IO_H
#define _LINUX_IO_H

#include <linux/irqflags.h>
#include <linux/list.h>
#include <linux/sizes.h>
#include <asm/page.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 10, 0)
#include <linux/vmalloc.h>
#endif

struct device;

unsigned char readb(const volatile void __iomem *addr);
u8 inb(u16 port);
u16 inw(u16 port);
u32 inl(u16 port);
void outb(u8 value, u16 port);
void outw(u16 value, u16 port);
void outl(u32 value, u16 port);
u8 inb_p(u16 port);
void outb_p(u8 value, u16 port);
void insb(u16 port, void *addr, unsigned long count);
void outsb(u16 port, const void *addr, unsigned long count);
u16 inw_p(u16 port);
void outw_p(u16 value, u16 port);
void insw(u16 port, void *addr, unsigned long count);
void outsw(u16 port, const void *addr, unsigned long count);
u32 inl_p(u16 port);
void outl_p(u32 value, u16 port);
void insl(u16 port, void *addr, unsigned long count);
void outsl(u16 port, const void *addr, unsigned long count);
unsigned short readw(const volatile void __iomem *addr);
unsigned int readl(const volatile void __iomem *addr);
void writeb(unsigned char val, volatile void __iomem *addr);
void writew(unsigned short val, volatile void __iomem *addr);
void writel(unsigned int val, volatile void __iomem *addr);
u64 readq(const volatile void __iomem *addr);
unsigned char readb_relaxed(const volatile void __iomem *addr);
unsigned short readw_relaxed(const volatile void __iomem *addr);
unsigned int readl_relaxed(const volatile void __iomem *addr);
void writeb_relaxed(unsigned char val, volatile void __iomem *addr);
void writew_relaxed(unsigned short val, volatile void __iomem *addr);
void writel_relaxed(unsigned int val, volatile void __iomem *addr);
void writeq(u64 val, volatile void __iomem *addr);
phys_addr_t virt_to_phys(volatile void *address);
void *phys_to_virt(phys_addr_t address);
void __iomem *ioremap(resource_size_t offset, unsigned long size);

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 6, 0)
#define ioremap_nocache ioremap
#endif

void iounmap(volatile void __iomem *addr);
void memcpy_fromio(void *, const volatile void __iomem *, size_t);
void memcpy_toio(volatile void __iomem *, const void *, size_t);
void memset_io(volatile void __iomem *, int, size_t);
void __iomem *ioremap_wc(resource_size_t offset, unsigned long size);
unsigned int ioread8(const void __iomem *);
unsigned int ioread16(const void __iomem *);
unsigned int ioread16be(const void __iomem *);
unsigned int ioread32(const void __iomem *);
unsigned int ioread32be(const void __iomem *);
void iowrite8(u8, void __iomem *);
void iowrite16(u16, void __iomem *);
void iowrite16be(u16, void __iomem *);
void iowrite32(u32, void __iomem *);
void iowrite32be(u32, void __iomem *);
void __iomem *devm_ioremap(struct device *dev, resource_size_t offset, resource_size_t size);
void devm_iounmap(struct device *dev, void __iomem *addr);

#define page_to_phys(page) PFN_PHYS(page_to_pfn(page))

#endif
