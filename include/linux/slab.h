/* Allocating memory. */
#ifndef _LINUX_SLAB_H
#define _LINUX_SLAB_H

#include <linux/gfp.h>
#include <linux/hash.h>

#define SLAB_RED_ZONE		((slab_flags_t)0x2)
#define SLAB_POISON		((slab_flags_t)0x4)
#define SLAB_HWCACHE_ALIGN	((slab_flags_t)0x10)
#define SLAB_PANIC		((slab_flags_t)0x100)
#define SLAB_NO_MERGE		((slab_flags_t)0x1000)
#define SLAB_ACCOUNT		((slab_flags_t)0x2000)
#define SLAB_RECLAIM_ACCOUNT	((slab_flags_t)0x10000)

#define ARCH_KMALLOC_MINALIGN	8UL
#define KMALLOC_MAX_SIZE	0x400000UL
#define KMALLOC_MAX_CACHE_SIZE	0x2000UL

struct kmem_cache { /* private */ };

void kmem_cache_destroy(struct kmem_cache *s);
int kmem_cache_shrink(struct kmem_cache *s);
void kfree(const void *objp);
__must_check void *krealloc(const void *objp, size_t new_size, gfp_t flags);
void kfree_sensitive(const void *objp);
size_t ksize(const void *objp);
void *kmem_cache_alloc(struct kmem_cache *cachep, gfp_t flags);
void kmem_cache_free(struct kmem_cache *s, void *objp);
void *kmalloc(size_t size, gfp_t flags);
void *kmalloc_array(size_t n, size_t size, gfp_t flags);
__must_check void *krealloc_array(void *p, size_t new_n, size_t new_size, gfp_t flags);
void *kzalloc(size_t size, gfp_t flags);
void kvfree(const void *addr);
void *kvrealloc(const void *p, size_t size, gfp_t flags);
unsigned int kmem_cache_size(struct kmem_cache *s);
size_t kmalloc_size_roundup(size_t size);

#if LINUX_VERSION_CODE < KERNEL_VERSION(5, 10, 0)
#define kzfree kfree_sensitive
#endif

void *kcalloc(size_t n, size_t size, gfp_t flags);
void *kvmalloc(size_t size, gfp_t flags);
void *kvzalloc(size_t size, gfp_t flags);
void *kvcalloc(size_t n, size_t size, gfp_t flags);
void *kvmalloc_array(size_t n, size_t size, gfp_t flags);
void *kmem_cache_zalloc(struct kmem_cache *cache, gfp_t flags);

/* For __free(kfree). */
static inline void __free_kfree(void *variable)
{
	void *p = *(void **)variable;

	if (!IS_ERR_OR_NULL(p))
		kfree(p);
}

/* For __free(kfree_sensitive). */
static inline void __free_kfree_sensitive(void *variable)
{
	void *p = *(void **)variable;

	if (p)
		kfree_sensitive(p);
}

/* For __free(kvfree). */
static inline void __free_kvfree(void *variable)
{
	void *p = *(void **)variable;

	if (!IS_ERR_OR_NULL(p))
		kvfree(p);
}

struct kmem_cache *kmem_cache_create(const char *name, unsigned int size, unsigned int align,
				     slab_flags_t flags, void (*ctor)(void *));

#define KMEM_CACHE(tag, flags) \
	kmem_cache_create(#tag, sizeof(struct tag), __alignof__(struct tag), flags, NULL)

#define ZERO_SIZE_PTR __kmod_value(void *, "ZERO_SIZE_PTR")
#define ZERO_OR_NULL_PTR(p) __kmod_call(int, "ZERO_OR_NULL_PTR", (const void *)(p))

/* The machine has one node of memory. */
#define kmalloc_node(size, flags, node) ((void)(node), kmalloc(size, flags))
#define kzalloc_node(size, flags, node) ((void)(node), kzalloc(size, flags))
#define kcalloc_node(n, size, flags, node) ((void)(node), kcalloc(n, size, flags))
#define kvmalloc_node(size, flags, node) ((void)(node), kvmalloc(size, flags))
#define kvzalloc_node(size, flags, node) ((void)(node), kvzalloc(size, flags))
#define kmem_cache_alloc_node(cache, flags, node) ((void)(node), kmem_cache_alloc(cache, flags))

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 12, 0)
#define kvrealloc(p, old_size, size, flags) ((void)(old_size), kvrealloc(p, size, flags))
#endif

#endif
