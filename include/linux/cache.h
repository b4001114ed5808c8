/* The size of a cache line, and where to place data. */
#ifndef _LINUX_CACHE_H
#define _LINUX_CACHE_H

#include <linux/const.h>
#include <linux/linkage.h>

#define L1_CACHE_BYTES	0x40

#define SMP_CACHE_BYTES L1_CACHE_BYTES
#define ____cacheline_aligned __aligned(SMP_CACHE_BYTES)
#define ____cacheline_aligned_in_smp ____cacheline_aligned
#define __cacheline_aligned ____cacheline_aligned
#define __cacheline_aligned_in_smp ____cacheline_aligned
#define __read_mostly
#define __ro_after_init

#endif
