/* Ring buffers for one reader and one writer. */
#ifndef _LINUX_KFIFO_H
#define _LINUX_KFIFO_H

#include <linux/spinlock.h>

struct __kfifo {
	unsigned int in;
	unsigned int out;
	unsigned int mask;
	unsigned int esize;
	void *data;
};

/*
 * A fifo's type says what its elements are, and whether its buffer is inside it. The kernel reads
 * that from `buf`, and the bytes of length in front of each record from `record_header`.
 */
#define __kfifo_members(type, size, header) \
	union { \
		struct { \
			unsigned int in, out, mask, esize; \
			void *data; \
		}; \
		struct __kfifo kfifo; \
	}; \
	char record_header[0][header]; \
	type buf[size]
#define __kfifo_size(size) \
	((size) + __kmod_require((size) > 1 && !((size) & ((size) - 1)), \
				 "a kfifo's size must be a power of two from 2 up"))
#define __kfifo_in_place(type, size, header) \
	struct { __kfifo_members(type, __kfifo_size(size), header); }

struct kfifo {
	unsigned char buf[0];
};

struct kfifo_rec_ptr_1 { __kfifo_members(u8, 0, 1); };

struct kfifo_rec_ptr_2 { __kfifo_members(u8, 0, 2); };

#define STRUCT_KFIFO(type, size) __kfifo_in_place(type, size, 0)
#define STRUCT_KFIFO_PTR(type) struct { __kfifo_members(type, 0, 0); }
#define STRUCT_KFIFO_REC_1(size) __kfifo_in_place(unsigned char, size, 1)
#define STRUCT_KFIFO_REC_2(size) __kfifo_in_place(unsigned char, size, 2)

#define DECLARE_KFIFO(name, type, size) STRUCT_KFIFO(type, size) name
#define DECLARE_KFIFO_PTR(name, type) STRUCT_KFIFO_PTR(type) name
#define DEFINE_KFIFO(name, type, size) \
	DECLARE_KFIFO(name, type, size) = __kmod_initializer("INIT_KFIFO")

/* The operand of sizeof refuses what is no pointer to a fifo. */
#define __kfifo_call(result, name, fifo, ...) \
	__kmod_call(result, name, __builtin_choose_expr(sizeof((fifo)->buf[0]), fifo, 0), ##__VA_ARGS__)

#define INIT_KFIFO(fifo) __kfifo_call(void, "INIT_KFIFO", &(fifo))
#define kfifo_alloc(fifo, size, gfp) \
	__kfifo_call(int, "kfifo_alloc", fifo, (unsigned int)(size), (gfp_t)(gfp))
#define kfifo_init(fifo, buffer, size) \
	__kfifo_call(int, "kfifo_init", fifo, (void *)(buffer), (unsigned int)(size))
#define kfifo_free(fifo) __kfifo_call(void, "kfifo_free", fifo)
#define kfifo_reset(fifo) __kfifo_call(void, "kfifo_reset", fifo)
#define kfifo_reset_out(fifo) __kfifo_call(void, "kfifo_reset_out", fifo)
#define kfifo_skip(fifo) __kfifo_call(void, "kfifo_skip", fifo)
#define kfifo_skip_count(fifo, count) \
	__kfifo_call(void, "kfifo_skip_count", fifo, (unsigned int)(count))

#define kfifo_size(fifo) __kfifo_call(unsigned int, "kfifo_size", fifo)
#define kfifo_esize(fifo) __kfifo_call(unsigned int, "kfifo_esize", fifo)
#define kfifo_len(fifo) __kfifo_call(unsigned int, "kfifo_len", fifo)
#define kfifo_avail(fifo) __kfifo_call(unsigned int, "kfifo_avail", fifo)
#define kfifo_peek_len(fifo) __kfifo_call(unsigned int, "kfifo_peek_len", fifo)
#define kfifo_recsize(fifo) __kfifo_call(size_t, "kfifo_recsize", fifo)
#define kfifo_initialized(fifo) __kfifo_call(int, "kfifo_initialized", fifo)
#define kfifo_is_empty(fifo) __kfifo_call(int, "kfifo_is_empty", fifo)
#define kfifo_is_full(fifo) __kfifo_call(int, "kfifo_is_full", fifo)

#define kfifo_put(fifo, value) \
	({ \
		__typeof__((fifo)->buf[0]) __kfifo_element = (value); \
		kfifo_in(fifo, &__kfifo_element, 1); \
	})
#define kfifo_get(fifo, to) __kfifo_call(unsigned int, "kfifo_get", fifo, to)
#define kfifo_peek(fifo, to) __kfifo_call(unsigned int, "kfifo_peek", fifo, to)
#define kfifo_in(fifo, from, n) \
	__kfifo_call(unsigned int, "kfifo_in", fifo, (const void *)(from), (unsigned int)(n))
#define kfifo_out(fifo, to, n) \
	__kfifo_call(unsigned int, "kfifo_out", fifo, (void *)(to), (unsigned int)(n))
#define kfifo_out_peek(fifo, to, n) \
	__kfifo_call(unsigned int, "kfifo_out_peek", fifo, (void *)(to), (unsigned int)(n))
#define kfifo_from_user(fifo, from, size, copied) \
	__kfifo_call(int, "kfifo_from_user", fifo, \
		     (const void *)(from), (unsigned int)(size), __kmod_typed(unsigned int *, copied))
#define kfifo_to_user(fifo, to, size, copied) \
	__kfifo_call(int, "kfifo_to_user", fifo, \
		     (void *)(to), (unsigned int)(size), __kmod_typed(unsigned int *, copied))

#define kfifo_in_spinlocked(fifo, from, n, lock) \
	__kfifo_call(unsigned int, "kfifo_in_spinlocked", fifo, \
		     (const void *)(from), (unsigned int)(n), __kmod_typed(spinlock_t *, lock))
#define kfifo_out_spinlocked(fifo, to, n, lock) \
	__kfifo_call(unsigned int, "kfifo_out_spinlocked", fifo, \
		     (void *)(to), (unsigned int)(n), __kmod_typed(spinlock_t *, lock))
#define kfifo_is_empty_spinlocked(fifo, lock) \
	__kfifo_call(bool, "kfifo_is_empty_spinlocked", fifo, __kmod_typed(spinlock_t *, lock))
#define kfifo_in_spinlocked_noirqsave(fifo, from, n, lock) \
	__kfifo_call(unsigned int, "kfifo_in_spinlocked_noirqsave", fifo, \
		     (const void *)(from), (unsigned int)(n), __kmod_typed(spinlock_t *, lock))
#define kfifo_out_spinlocked_noirqsave(fifo, to, n, lock) \
	__kfifo_call(unsigned int, "kfifo_out_spinlocked_noirqsave", fifo, \
		     (void *)(to), (unsigned int)(n), __kmod_typed(spinlock_t *, lock))
#define kfifo_is_empty_spinlocked_noirqsave(fifo, lock) \
	__kfifo_call(bool, "kfifo_is_empty_spinlocked_noirqsave", fifo, \
		     __kmod_typed(spinlock_t *, lock))
#define kfifo_in_locked(fifo, from, n, lock) \
	__kfifo_call(unsigned int, "kfifo_in_locked", fifo, \
		     (const void *)(from), (unsigned int)(n), __kmod_typed(spinlock_t *, lock))
#define kfifo_out_locked(fifo, to, n, lock) \
	__kfifo_call(unsigned int, "kfifo_out_locked", fifo, \
		     (void *)(to), (unsigned int)(n), __kmod_typed(spinlock_t *, lock))

#endif
