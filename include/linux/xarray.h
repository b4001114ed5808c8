/* Sparse arrays of pointers. */
#ifndef _LINUX_XARRAY_H
#define _LINUX_XARRAY_H

#include <linux/sched/mm.h>

#define XA_MARK_0		((xa_mark_t)0)
#define XA_MARK_1		((xa_mark_t)1)
#define XA_MARK_2		((xa_mark_t)2)
#define XA_PRESENT		((xa_mark_t)8)
#define XA_FLAGS_LOCK_IRQ	((gfp_t)1)
#define XA_FLAGS_LOCK_BH	((gfp_t)2)
#define XA_FLAGS_ALLOC		((gfp_t)0x2000004)
#define XA_FLAGS_ALLOC1		((gfp_t)0xc)

struct xa_limit {
	u32 max;
	u32 min;
};

typedef unsigned int xa_mark_t;

struct xarray {
	spinlock_t xa_lock;
	gfp_t xa_flags;
};

bool xa_is_err(const void *entry);
int xa_err(void *entry);
void *xa_load(struct xarray *, unsigned long index);
void *xa_store(struct xarray *, unsigned long index, void *entry, gfp_t);
void *xa_erase(struct xarray *, unsigned long index);
bool xa_get_mark(struct xarray *, unsigned long index, xa_mark_t);
void xa_set_mark(struct xarray *, unsigned long index, xa_mark_t);
void xa_clear_mark(struct xarray *, unsigned long index, xa_mark_t);
void *xa_find(struct xarray *xa, unsigned long *index, unsigned long max, xa_mark_t);
void *xa_find_after(struct xarray *xa, unsigned long *index, unsigned long max, xa_mark_t);
void xa_destroy(struct xarray *);
void xa_init_flags(struct xarray *xa, gfp_t flags);
void xa_init(struct xarray *xa);
bool xa_empty(const struct xarray *xa);
bool xa_marked(const struct xarray *xa, xa_mark_t mark);
void *__xa_erase(struct xarray *, unsigned long index);
void *__xa_store(struct xarray *, unsigned long index, void *entry, gfp_t);
void *__xa_cmpxchg(struct xarray *, unsigned long index, void *old, void *entry, gfp_t);
__must_check int __xa_insert(struct xarray *, unsigned long index, void *entry, gfp_t);
__must_check int __xa_alloc(struct xarray *, u32 *id, void *entry, struct xa_limit, gfp_t);
__must_check int __xa_alloc_cyclic(struct xarray *, u32 *id, void *entry, struct xa_limit,
				   u32 *next, gfp_t);
void *xa_store_bh(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp);
void *xa_store_irq(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp);
void *xa_erase_bh(struct xarray *xa, unsigned long index);
void *xa_erase_irq(struct xarray *xa, unsigned long index);
void *xa_cmpxchg(struct xarray *xa, unsigned long index, void *old, void *entry, gfp_t gfp);
__must_check int xa_insert(struct xarray *xa, unsigned long index, void *entry, gfp_t gfp);
__must_check int xa_alloc(struct xarray *xa, u32 *id, void *entry, struct xa_limit limit,
			  gfp_t gfp);
int xa_alloc_cyclic(struct xarray *xa, u32 *id, void *entry, struct xa_limit limit, u32 *next,
		    gfp_t gfp);

void xa_lock(struct xarray *xa);
void xa_unlock(struct xarray *xa);
void xa_lock_bh(struct xarray *xa);
void xa_unlock_bh(struct xarray *xa);
void xa_lock_irq(struct xarray *xa);
void xa_unlock_irq(struct xarray *xa);
void xa_unlock_irqrestore(struct xarray *xa, unsigned long flags);

#define xa_lock_irqsave(xa, flags) ((void)__lock_irqsave("xa_lock_irqsave", struct xarray, xa, flags))
#define xa_trylock(xa) spin_trylock(&(xa)->xa_lock)

/* An integer is kept as an odd number, which no pointer to an object is. */
static inline void *xa_mk_value(unsigned long v)
{
	return (void *)(2 * v + 1);
}

static inline unsigned long xa_to_value(const void *entry)
{
	return (unsigned long)entry / 2;
}

static inline bool xa_is_value(const void *entry)
{
	return (unsigned long)entry % 2;
}

#define XARRAY_INIT(name, flags) __kmod_initializer("xa_init_flags", (gfp_t)(flags))
#define DEFINE_XARRAY_FLAGS(name, flags) struct xarray name = XARRAY_INIT(name, flags)
#define DEFINE_XARRAY(name) DEFINE_XARRAY_FLAGS(name, 0)
#define DEFINE_XARRAY_ALLOC(name) DEFINE_XARRAY_FLAGS(name, XA_FLAGS_ALLOC)
#define DEFINE_XARRAY_ALLOC1(name) DEFINE_XARRAY_FLAGS(name, XA_FLAGS_ALLOC1)

#define XA_LIMIT(first, last) (struct xa_limit){ .max = (last), .min = (first) }
#define xa_limit_16b XA_LIMIT(0, U16_MAX)
#define xa_limit_31b XA_LIMIT(0, S32_MAX)
#define xa_limit_32b XA_LIMIT(0, U32_MAX)

/* Each step is a fresh lookup, so the body may store and erase. */
#define __xa_walk(xa, index, entry, first, last, filter) \
	for ((index) = (first), (entry) = xa_find(xa, &(index), last, filter); (entry); \
	     (entry) = xa_find_after(xa, &(index), last, filter))
#define xa_for_each(xa, index, entry) __xa_walk(xa, index, entry, 0, ULONG_MAX, XA_PRESENT)
#define xa_for_each_start(xa, index, entry, first) \
	__xa_walk(xa, index, entry, first, ULONG_MAX, XA_PRESENT)
#define xa_for_each_range(xa, index, entry, first, last) \
	__xa_walk(xa, index, entry, first, last, XA_PRESENT)
#define xa_for_each_marked(xa, index, entry, mark) __xa_walk(xa, index, entry, 0, ULONG_MAX, mark)

#define BITS_PER_XA_VALUE 63

#endif
