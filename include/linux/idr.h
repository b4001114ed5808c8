/* Allocating small ids, with or without a pointer for each. */
#ifndef _LINUX_IDR_H
#define _LINUX_IDR_H

#include <linux/xarray.h>

struct idr {
	unsigned int idr_base;
	unsigned int idr_next;
};

struct ida { /* private */ };

void idr_preload(gfp_t gfp_mask);
int idr_alloc(struct idr *, void *ptr, int start, int end, gfp_t);
int idr_alloc_cyclic(struct idr *, void *ptr, int start, int end, gfp_t);
void *idr_remove(struct idr *, unsigned long id);
void *idr_find(const struct idr *, unsigned long id);
int idr_for_each(const struct idr *, int (*fn)(int id, void *p, void *data), void *data);
void *idr_get_next(struct idr *, int *nextid);
void *idr_replace(struct idr *, void *, unsigned long id);
void idr_destroy(struct idr *);
void idr_init_base(struct idr *idr, int base);
void idr_init(struct idr *idr);
bool idr_is_empty(const struct idr *idr);
void idr_preload_end(void);
int ida_alloc_range(struct ida *, unsigned int min, unsigned int max, gfp_t);
void ida_free(struct ida *, unsigned int id);
void ida_destroy(struct ida *ida);
int ida_alloc(struct ida *ida, gfp_t gfp);
int ida_alloc_min(struct ida *ida, unsigned int min, gfp_t gfp);
int ida_alloc_max(struct ida *ida, unsigned int max, gfp_t gfp);
void ida_init(struct ida *ida);
bool ida_is_empty(const struct ida *ida);
void ida_simple_remove(struct ida *ida, unsigned int id);

int ida_simple_get(struct ida *ida, unsigned int start, unsigned int end, gfp_t gfp);

#define IDA_INIT(name) {}
#define DEFINE_IDA(name) struct ida name = IDA_INIT(name)
#define IDR_INIT_BASE(name, base) { .idr_base = (base) }
#define IDR_INIT(name) IDR_INIT_BASE(name, 0)
#define DEFINE_IDR(name) struct idr name = IDR_INIT(name)

#define idr_get_cursor(idr) READ_ONCE((idr)->idr_next)
#define idr_set_cursor(idr, next) WRITE_ONCE((idr)->idr_next, next)

/* `id` may be of any integer type. */
#define __idr_seek(idr, entry, id) \
	({ \
		int __idr_id = (id); \
		(entry) = idr_get_next(idr, &__idr_id); \
		(id) = __idr_id; \
		(entry) != NULL; \
	})
#define idr_for_each_entry(idr, entry, id) for ((id) = 0; __idr_seek(idr, entry, id); (id)++)
#define idr_for_each_entry_continue(idr, entry, id) for (; __idr_seek(idr, entry, id); (id)++)
#define idr_for_each_entry_ul(idr, entry, unused, id) \
	for ((id) = (unused) = 0; __idr_seek(idr, entry, id); (id)++)

/* How Linux divides an IDA's numbers up. */
#define IDA_CHUNK_SIZE		128
#define IDA_BITMAP_LONGS	16UL
#define IDA_BITMAP_BITS		1024UL

#endif
