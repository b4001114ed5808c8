/* Memory that a device can reach. */
#ifndef _LINUX_DMA_MAPPING_H
#define _LINUX_DMA_MAPPING_H

#include <linux/device.h>
#include <linux/scatterlist.h>

int dma_set_coherent_mask(struct device *dev, u64 mask);
void *dma_alloc_coherent(struct device *dev, size_t size, dma_addr_t *dma_handle, gfp_t gfp);
void dma_free_coherent(struct device *dev, size_t size, void *cpu_addr, dma_addr_t dma_handle);
int dma_set_mask_and_coherent(struct device *dev, u64 mask);
void *dmam_alloc_coherent(struct device *dev, size_t size, dma_addr_t *dma_handle, gfp_t gfp);

#define DMA_BIT_MASK(bits) ((bits) ? ~0ULL >> ((64 - (bits)) & 63) : 0ULL)

#endif
