/* RCU whose readers may sleep. */
#ifndef _LINUX_SRCU_H
#define _LINUX_SRCU_H

#include <linux/completion.h>
#include <linux/rculist.h>
#include <linux/workqueue.h>

struct srcu_struct { /* private */ };

int init_srcu_struct(struct srcu_struct *ssp);
void synchronize_srcu_expedited(struct srcu_struct *ssp);
void srcu_barrier(struct srcu_struct *ssp);
void call_srcu(struct srcu_struct *ssp, struct rcu_head *head, void (*func)(struct rcu_head *head));
void cleanup_srcu_struct(struct srcu_struct *ssp);
void synchronize_srcu(struct srcu_struct *ssp);
int srcu_read_lock_held(const struct srcu_struct *ssp);
int srcu_read_lock(struct srcu_struct *ssp);
void srcu_read_unlock(struct srcu_struct *ssp, int idx);

#define DEFINE_SRCU(name) struct srcu_struct name = __kmod_initializer("init_srcu_struct")
#define DEFINE_STATIC_SRCU(name) static DEFINE_SRCU(name)
#define srcu_dereference(p, ssp) \
	__rcu_load("srcu_dereference", p, __kmod_typed(struct srcu_struct *, ssp))

/* For guard(srcu). */
#define __class_new_srcu(ssp) __guard_of(ssp, (__flags = srcu_read_lock(__lock), true))

static inline void __class_end_srcu(struct __guard *g)
{
	if (g->held)
		srcu_read_unlock(g->lock, g->flags);
}

#endif
