/* Flags that say how memory may be allocated. */
#ifndef _LINUX_GFP_TYPES_H
#define _LINUX_GFP_TYPES_H

#include <linux/bits.h>

#define __GFP_DMA		((gfp_t)0x1)
#define __GFP_HIGHMEM		((gfp_t)0x2)
#define __GFP_DMA32		((gfp_t)0x4)
#define __GFP_MOVABLE		((gfp_t)0x8)
#define __GFP_RECLAIMABLE	((gfp_t)0x10)
#define __GFP_HARDWALL		((gfp_t)0x100000)
#define __GFP_ACCOUNT		((gfp_t)0x400000)
#define __GFP_HIGH		((gfp_t)0x20)
#define __GFP_MEMALLOC		((gfp_t)0x20000)
#define __GFP_NOMEMALLOC	((gfp_t)0x80000)
#define __GFP_IO		((gfp_t)0x40)
#define __GFP_FS		((gfp_t)0x80)
#define __GFP_DIRECT_RECLAIM	((gfp_t)0x400)
#define __GFP_KSWAPD_RECLAIM	((gfp_t)0x800)
#define __GFP_RECLAIM		((gfp_t)0xc00)
#define __GFP_RETRY_MAYFAIL	((gfp_t)0x4000)
#define __GFP_NOFAIL		((gfp_t)0x8000)
#define __GFP_NORETRY		((gfp_t)0x10000)
#define __GFP_NOWARN		((gfp_t)0x2000)
#define __GFP_COMP		((gfp_t)0x40000)
#define __GFP_ZERO		((gfp_t)0x100)

#define GFP_ATOMIC		((gfp_t)0x820)
#define GFP_KERNEL		((gfp_t)0xcc0)
#define GFP_KERNEL_ACCOUNT	((gfp_t)0x400cc0)
#define GFP_NOWAIT		((gfp_t)0x2800)
#define GFP_NOIO		((gfp_t)0xc00)
#define GFP_NOFS		((gfp_t)0xc40)
#define GFP_USER		((gfp_t)0x100cc0)
#define GFP_DMA			((gfp_t)0x1)
#define GFP_DMA32		((gfp_t)0x4)
#define GFP_HIGHUSER		((gfp_t)0x100cc2)

#endif
