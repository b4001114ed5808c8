/* Atomic counters, and atomic exchanges of plain variables. */
#ifndef _LINUX_ATOMIC_H
#define _LINUX_ATOMIC_H

#include <linux/args.h>
#include <asm/barrier.h>

typedef atomic64_t atomic_long_t;

int atomic_read(const atomic_t *v);
int atomic_read_acquire(const atomic_t *v);
void atomic_set(atomic_t *v, int i);
void atomic_set_release(atomic_t *v, int i);
void atomic_add(int i, atomic_t *v);
int atomic_add_return(int i, atomic_t *v);
int atomic_add_return_acquire(int i, atomic_t *v);
int atomic_add_return_release(int i, atomic_t *v);
int atomic_add_return_relaxed(int i, atomic_t *v);
int atomic_fetch_add(int i, atomic_t *v);
int atomic_fetch_add_acquire(int i, atomic_t *v);
int atomic_fetch_add_release(int i, atomic_t *v);
int atomic_fetch_add_relaxed(int i, atomic_t *v);
void atomic_sub(int i, atomic_t *v);
int atomic_sub_return(int i, atomic_t *v);
int atomic_sub_return_acquire(int i, atomic_t *v);
int atomic_sub_return_release(int i, atomic_t *v);
int atomic_sub_return_relaxed(int i, atomic_t *v);
int atomic_fetch_sub(int i, atomic_t *v);
int atomic_fetch_sub_acquire(int i, atomic_t *v);
int atomic_fetch_sub_release(int i, atomic_t *v);
int atomic_fetch_sub_relaxed(int i, atomic_t *v);
void atomic_inc(atomic_t *v);
int atomic_inc_return(atomic_t *v);
int atomic_inc_return_acquire(atomic_t *v);
int atomic_inc_return_release(atomic_t *v);
int atomic_inc_return_relaxed(atomic_t *v);
int atomic_fetch_inc(atomic_t *v);
int atomic_fetch_inc_acquire(atomic_t *v);
int atomic_fetch_inc_release(atomic_t *v);
int atomic_fetch_inc_relaxed(atomic_t *v);
void atomic_dec(atomic_t *v);
int atomic_dec_return(atomic_t *v);
int atomic_dec_return_acquire(atomic_t *v);
int atomic_dec_return_release(atomic_t *v);
int atomic_dec_return_relaxed(atomic_t *v);
int atomic_fetch_dec(atomic_t *v);
int atomic_fetch_dec_acquire(atomic_t *v);
int atomic_fetch_dec_release(atomic_t *v);
int atomic_fetch_dec_relaxed(atomic_t *v);
void atomic_and(int i, atomic_t *v);
int atomic_fetch_and(int i, atomic_t *v);
int atomic_fetch_and_acquire(int i, atomic_t *v);
int atomic_fetch_and_release(int i, atomic_t *v);
int atomic_fetch_and_relaxed(int i, atomic_t *v);
void atomic_andnot(int i, atomic_t *v);
int atomic_fetch_andnot(int i, atomic_t *v);
void atomic_or(int i, atomic_t *v);
int atomic_fetch_or(int i, atomic_t *v);
int atomic_fetch_or_acquire(int i, atomic_t *v);
int atomic_fetch_or_release(int i, atomic_t *v);
int atomic_fetch_or_relaxed(int i, atomic_t *v);
void atomic_xor(int i, atomic_t *v);
int atomic_fetch_xor(int i, atomic_t *v);
int atomic_xchg(atomic_t *v, int new);
int atomic_xchg_acquire(atomic_t *v, int new);
int atomic_xchg_release(atomic_t *v, int new);
int atomic_xchg_relaxed(atomic_t *v, int new);
int atomic_cmpxchg(atomic_t *v, int old, int new);
int atomic_cmpxchg_acquire(atomic_t *v, int old, int new);
int atomic_cmpxchg_release(atomic_t *v, int old, int new);
int atomic_cmpxchg_relaxed(atomic_t *v, int old, int new);
bool atomic_try_cmpxchg(atomic_t *v, int *old, int new);
bool atomic_try_cmpxchg_acquire(atomic_t *v, int *old, int new);
bool atomic_try_cmpxchg_release(atomic_t *v, int *old, int new);
bool atomic_try_cmpxchg_relaxed(atomic_t *v, int *old, int new);
bool atomic_sub_and_test(int i, atomic_t *v);
bool atomic_dec_and_test(atomic_t *v);
bool atomic_inc_and_test(atomic_t *v);
bool atomic_add_negative(int i, atomic_t *v);
int atomic_fetch_add_unless(atomic_t *v, int a, int u);
bool atomic_add_unless(atomic_t *v, int a, int u);
bool atomic_inc_not_zero(atomic_t *v);
bool atomic_inc_unless_negative(atomic_t *v);
bool atomic_dec_unless_positive(atomic_t *v);
int atomic_dec_if_positive(atomic_t *v);
s64 atomic64_read(const atomic64_t *v);
s64 atomic64_read_acquire(const atomic64_t *v);
void atomic64_set(atomic64_t *v, s64 i);
void atomic64_set_release(atomic64_t *v, s64 i);
void atomic64_add(s64 i, atomic64_t *v);
s64 atomic64_add_return(s64 i, atomic64_t *v);
s64 atomic64_add_return_acquire(s64 i, atomic64_t *v);
s64 atomic64_add_return_release(s64 i, atomic64_t *v);
s64 atomic64_add_return_relaxed(s64 i, atomic64_t *v);
s64 atomic64_fetch_add(s64 i, atomic64_t *v);
s64 atomic64_fetch_add_acquire(s64 i, atomic64_t *v);
s64 atomic64_fetch_add_release(s64 i, atomic64_t *v);
s64 atomic64_fetch_add_relaxed(s64 i, atomic64_t *v);
void atomic64_sub(s64 i, atomic64_t *v);
s64 atomic64_sub_return(s64 i, atomic64_t *v);
s64 atomic64_sub_return_acquire(s64 i, atomic64_t *v);
s64 atomic64_sub_return_release(s64 i, atomic64_t *v);
s64 atomic64_sub_return_relaxed(s64 i, atomic64_t *v);
s64 atomic64_fetch_sub(s64 i, atomic64_t *v);
s64 atomic64_fetch_sub_acquire(s64 i, atomic64_t *v);
s64 atomic64_fetch_sub_release(s64 i, atomic64_t *v);
s64 atomic64_fetch_sub_relaxed(s64 i, atomic64_t *v);
void atomic64_inc(atomic64_t *v);
s64 atomic64_inc_return(atomic64_t *v);
s64 atomic64_inc_return_acquire(atomic64_t *v);
s64 atomic64_inc_return_release(atomic64_t *v);
s64 atomic64_inc_return_relaxed(atomic64_t *v);
s64 atomic64_fetch_inc(atomic64_t *v);
s64 atomic64_fetch_inc_acquire(atomic64_t *v);
s64 atomic64_fetch_inc_release(atomic64_t *v);
s64 atomic64_fetch_inc_relaxed(atomic64_t *v);
void atomic64_dec(atomic64_t *v);
s64 atomic64_dec_return(atomic64_t *v);
s64 atomic64_dec_return_acquire(atomic64_t *v);
s64 atomic64_dec_return_release(atomic64_t *v);
s64 atomic64_dec_return_relaxed(atomic64_t *v);
s64 atomic64_fetch_dec(atomic64_t *v);
s64 atomic64_fetch_dec_acquire(atomic64_t *v);
s64 atomic64_fetch_dec_release(atomic64_t *v);
s64 atomic64_fetch_dec_relaxed(atomic64_t *v);
void atomic64_and(s64 i, atomic64_t *v);
s64 atomic64_fetch_and(s64 i, atomic64_t *v);
s64 atomic64_fetch_and_acquire(s64 i, atomic64_t *v);
s64 atomic64_fetch_and_release(s64 i, atomic64_t *v);
s64 atomic64_fetch_and_relaxed(s64 i, atomic64_t *v);
void atomic64_andnot(s64 i, atomic64_t *v);
s64 atomic64_fetch_andnot(s64 i, atomic64_t *v);
void atomic64_or(s64 i, atomic64_t *v);
s64 atomic64_fetch_or(s64 i, atomic64_t *v);
s64 atomic64_fetch_or_acquire(s64 i, atomic64_t *v);
s64 atomic64_fetch_or_release(s64 i, atomic64_t *v);
s64 atomic64_fetch_or_relaxed(s64 i, atomic64_t *v);
void atomic64_xor(s64 i, atomic64_t *v);
s64 atomic64_fetch_xor(s64 i, atomic64_t *v);
s64 atomic64_xchg(atomic64_t *v, s64 new);
s64 atomic64_xchg_acquire(atomic64_t *v, s64 new);
s64 atomic64_xchg_release(atomic64_t *v, s64 new);
s64 atomic64_xchg_relaxed(atomic64_t *v, s64 new);
s64 atomic64_cmpxchg(atomic64_t *v, s64 old, s64 new);
s64 atomic64_cmpxchg_acquire(atomic64_t *v, s64 old, s64 new);
s64 atomic64_cmpxchg_release(atomic64_t *v, s64 old, s64 new);
s64 atomic64_cmpxchg_relaxed(atomic64_t *v, s64 old, s64 new);
bool atomic64_try_cmpxchg(atomic64_t *v, s64 *old, s64 new);
bool atomic64_try_cmpxchg_acquire(atomic64_t *v, s64 *old, s64 new);
bool atomic64_try_cmpxchg_release(atomic64_t *v, s64 *old, s64 new);
bool atomic64_try_cmpxchg_relaxed(atomic64_t *v, s64 *old, s64 new);
bool atomic64_sub_and_test(s64 i, atomic64_t *v);
bool atomic64_dec_and_test(atomic64_t *v);
bool atomic64_inc_and_test(atomic64_t *v);
bool atomic64_add_negative(s64 i, atomic64_t *v);
s64 atomic64_fetch_add_unless(atomic64_t *v, s64 a, s64 u);
bool atomic64_add_unless(atomic64_t *v, s64 a, s64 u);
bool atomic64_inc_not_zero(atomic64_t *v);
bool atomic64_inc_unless_negative(atomic64_t *v);
bool atomic64_dec_unless_positive(atomic64_t *v);
s64 atomic64_dec_if_positive(atomic64_t *v);
long atomic_long_read(const atomic_long_t *v);
long atomic_long_read_acquire(const atomic_long_t *v);
void atomic_long_set(atomic_long_t *v, long i);
void atomic_long_set_release(atomic_long_t *v, long i);
void atomic_long_add(long i, atomic_long_t *v);
long atomic_long_add_return(long i, atomic_long_t *v);
long atomic_long_fetch_add(long i, atomic_long_t *v);
void atomic_long_sub(long i, atomic_long_t *v);
long atomic_long_sub_return(long i, atomic_long_t *v);
long atomic_long_fetch_sub(long i, atomic_long_t *v);
void atomic_long_inc(atomic_long_t *v);
long atomic_long_inc_return(atomic_long_t *v);
long atomic_long_fetch_inc(atomic_long_t *v);
void atomic_long_dec(atomic_long_t *v);
long atomic_long_dec_return(atomic_long_t *v);
long atomic_long_fetch_dec(atomic_long_t *v);
void atomic_long_and(long i, atomic_long_t *v);
long atomic_long_fetch_and(long i, atomic_long_t *v);
void atomic_long_andnot(long i, atomic_long_t *v);
long atomic_long_fetch_andnot(long i, atomic_long_t *v);
void atomic_long_or(long i, atomic_long_t *v);
long atomic_long_fetch_or(long i, atomic_long_t *v);
void atomic_long_xor(long i, atomic_long_t *v);
long atomic_long_fetch_xor(long i, atomic_long_t *v);
long atomic_long_xchg(atomic_long_t *v, long new);
long atomic_long_xchg_acquire(atomic_long_t *v, long new);
long atomic_long_xchg_release(atomic_long_t *v, long new);
long atomic_long_xchg_relaxed(atomic_long_t *v, long new);
long atomic_long_cmpxchg(atomic_long_t *v, long old, long new);
long atomic_long_cmpxchg_acquire(atomic_long_t *v, long old, long new);
long atomic_long_cmpxchg_release(atomic_long_t *v, long old, long new);
long atomic_long_cmpxchg_relaxed(atomic_long_t *v, long old, long new);
bool atomic_long_try_cmpxchg(atomic_long_t *v, long *old, long new);
bool atomic_long_try_cmpxchg_acquire(atomic_long_t *v, long *old, long new);
bool atomic_long_try_cmpxchg_release(atomic_long_t *v, long *old, long new);
bool atomic_long_try_cmpxchg_relaxed(atomic_long_t *v, long *old, long new);
bool atomic_long_sub_and_test(long i, atomic_long_t *v);
bool atomic_long_dec_and_test(atomic_long_t *v);
bool atomic_long_inc_and_test(atomic_long_t *v);
bool atomic_long_add_negative(long i, atomic_long_t *v);
long atomic_long_fetch_add_unless(atomic_long_t *v, long a, long u);
bool atomic_long_add_unless(atomic_long_t *v, long a, long u);
bool atomic_long_inc_not_zero(atomic_long_t *v);
bool atomic_long_inc_unless_negative(atomic_long_t *v);
bool atomic_long_dec_unless_positive(atomic_long_t *v);
long atomic_long_dec_if_positive(atomic_long_t *v);

#define ATOMIC64_INIT(value) { (value) }
#define ATOMIC_LONG_INIT(value) { (value) }

#define __atomic_value(ptr, value) ((__typeof__(*(ptr)))(value))
#define __xchg_call(name, ptr, ...) \
	__kmod_call(__typeof__(((void)0, *(ptr))), name, __kmod_place(*(ptr)), __VA_ARGS__)
#define __cmpxchg_call(name, ptr, old, new) \
	__xchg_call(name, ptr, __atomic_value(ptr, old), __atomic_value(ptr, new))
#define __try_cmpxchg_call(name, ptr, oldp, new) \
	__kmod_call(bool, name, __kmod_place(*(ptr)), __kmod_place(*(oldp)), __atomic_value(ptr, new))

#define xchg(ptr, new) __xchg_call("xchg", ptr, __atomic_value(ptr, new))
#define xchg_acquire(ptr, new) __xchg_call("xchg_acquire", ptr, __atomic_value(ptr, new))
#define xchg_relaxed(ptr, new) __xchg_call("xchg_relaxed", ptr, __atomic_value(ptr, new))
#define xchg_release(ptr, new) __xchg_call("xchg_release", ptr, __atomic_value(ptr, new))

#define cmpxchg(ptr, old, new) __cmpxchg_call("cmpxchg", ptr, old, new)
#define cmpxchg64(ptr, old, new) __cmpxchg_call("cmpxchg64", ptr, old, new)
#define cmpxchg_acquire(ptr, old, new) __cmpxchg_call("cmpxchg_acquire", ptr, old, new)
#define cmpxchg_relaxed(ptr, old, new) __cmpxchg_call("cmpxchg_relaxed", ptr, old, new)
#define cmpxchg_release(ptr, old, new) __cmpxchg_call("cmpxchg_release", ptr, old, new)

#define try_cmpxchg(ptr, oldp, new) __try_cmpxchg_call("try_cmpxchg", ptr, oldp, new)
#define try_cmpxchg64(ptr, oldp, new) __try_cmpxchg_call("try_cmpxchg64", ptr, oldp, new)
#define try_cmpxchg_acquire(ptr, oldp, new) __try_cmpxchg_call("try_cmpxchg_acquire", ptr, oldp, new)
#define try_cmpxchg_relaxed(ptr, oldp, new) __try_cmpxchg_call("try_cmpxchg_relaxed", ptr, oldp, new)
#define try_cmpxchg_release(ptr, oldp, new) __try_cmpxchg_call("try_cmpxchg_release", ptr, oldp, new)

#endif
