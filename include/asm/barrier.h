/* Ordering accesses to memory. */
#ifndef _ASM_BARRIER_H
#define _ASM_BARRIER_H

#include <linux/bug.h>

void mb(void);
void rmb(void);
void wmb(void);
void dma_mb(void);
void dma_rmb(void);
void dma_wmb(void);
void smp_mb(void);
void smp_rmb(void);
void smp_wmb(void);
void smp_mb__before_atomic(void);
void smp_mb__after_atomic(void);

#define smp_load_acquire(p) \
	__kmod_call(__typeof__(((void)0, *(p))), "smp_load_acquire", __kmod_place(*(p)))
#define smp_store_release(p, value) \
	__kmod_call(void, "smp_store_release", __kmod_place(*(p)), \
		    __kmod_typed(__typeof__(*(p)), value))
#define smp_store_mb(x, value) \
	__kmod_call(void, "smp_store_mb", __kmod_place(x), __kmod_typed(__typeof__(x), value))

#endif
