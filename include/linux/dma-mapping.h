/* Memory that a device can reach. */
#ifndef _LINUX_DMA_MAPPING_H
#define _LINUX_DMA_MAPPING_H

#include <linux/device.h>
#include <linux/dma-direction.h>
#include <linux/scatterlist.h>

#define DMA_MAPPING_ERROR (~(dma_addr_t)0)

dma_addr_t dma_map_single(struct device *dev, void *buffer, size_t size,
			  enum dma_data_direction direction);
int dma_mapping_error(struct device *dev, dma_addr_t handle);
void dma_unmap_single(struct device *dev, dma_addr_t handle, size_t size,
		      enum dma_data_direction direction);
void dma_sync_single_for_cpu(struct device *dev, dma_addr_t handle, size_t size,
			     enum dma_data_direction direction);
void dma_sync_single_for_device(struct device *dev, dma_addr_t handle, size_t size,
				enum dma_data_direction direction);

int dma_set_mask(struct device *dev, u64 mask);
int dma_coerce_mask_and_coherent(struct device *dev, u64 mask);
int dma_set_coherent_mask(struct device *dev, u64 mask);
void *dma_alloc_coherent(struct device *dev, size_t size, dma_addr_t *dma_handle, gfp_t gfp);
void dma_free_coherent(struct device *dev, size_t size, void *cpu_addr, dma_addr_t dma_handle);
int dma_set_mask_and_coherent(struct device *dev, u64 mask);
void *dmam_alloc_coherent(struct device *dev, size_t size, dma_addr_t *dma_handle, gfp_t gfp);

#define DMA_BIT_MASK(bits) ((bits) ? ~0ULL >> ((64 - (bits)) & 63) : 0ULL)

#endif
