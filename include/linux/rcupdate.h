/* Read-copy update. */
#ifndef _LINUX_RCUPDATE_H
#define _LINUX_RCUPDATE_H

#include <linux/bottom_half.h>
#include <linux/lockdep.h>

void call_rcu(struct rcu_head *head, rcu_callback_t func);
void synchronize_rcu(void);
void synchronize_rcu_expedited(void);
void rcu_barrier(void);
int rcu_read_lock_held(void);
void rcu_read_lock(void);
void rcu_read_unlock(void);
void rcu_read_lock_bh(void);
void rcu_read_unlock_bh(void);
void rcu_read_lock_sched(void);
void rcu_read_unlock_sched(void);

#define __rcu_load(name, p, ...) \
	__kmod_call(__typeof__(((void)0, (p))), name, __kmod_place(p), ##__VA_ARGS__)

#define rcu_access_pointer(p) __rcu_load("rcu_access_pointer", p)
#define rcu_dereference(p) __rcu_load("rcu_dereference", p)
#define rcu_dereference_bh(p) __rcu_load("rcu_dereference_bh", p)
#define rcu_dereference_raw(p) __rcu_load("rcu_dereference_raw", p)
#define rcu_dereference_sched(p) __rcu_load("rcu_dereference_sched", p)
#define rcu_dereference_check(p, c) __rcu_load("rcu_dereference_check", p, (bool)(c))
#define rcu_dereference_protected(p, c) __rcu_load("rcu_dereference_protected", p, (bool)(c))
#define rcu_replace_pointer(p, v, c) \
	__rcu_load("rcu_replace_pointer", p, (__typeof__(p))(v), (bool)(c))

#define rcu_assign_pointer(p, v) \
	__kmod_call(void, "rcu_assign_pointer", __kmod_place(p), (__typeof__(p))(v))
#define RCU_INIT_POINTER(p, v) \
	__kmod_call(void, "RCU_INIT_POINTER", __kmod_place(p), (__typeof__(p))(v))

#define RCU_INITIALIZER(v) (v)
#define RCU_POINTER_INITIALIZER(member, v) .member = (v)
#define unrcu_pointer(p) (p)

/* The kernel finds the rcu_head by its name in the struct. */
#define kfree_rcu(ptr, member) __kmod_call(void, "kfree_rcu", ptr, __stringify(member))
#define kvfree_rcu(ptr, member) __kmod_call(void, "kvfree_rcu", ptr, __stringify(member))
void kfree_rcu_mightsleep(const void *ptr);
void kvfree_rcu_mightsleep(const void *ptr);

/* The classes of guard() and scoped_guard(). */
#define __class_new_rcu() __guard_of(NULL, (rcu_read_lock(), true))

static inline void __class_end_rcu(struct __guard *g)
{
	if (g->held)
		rcu_read_unlock();
}

#endif
