/* Locks that spin. */
#ifndef _LINUX_SPINLOCK_H
#define _LINUX_SPINLOCK_H

#include <linux/bottom_half.h>
#include <linux/lockdep.h>

struct spinlock { /* private */ };

typedef struct spinlock spinlock_t;

typedef struct { /* private */ } rwlock_t;

void raw_spin_lock(raw_spinlock_t *lock);
void raw_spin_lock_irq(raw_spinlock_t *lock);
void raw_spin_lock_bh(raw_spinlock_t *lock);
void raw_spin_unlock(raw_spinlock_t *lock);
void raw_spin_unlock_irq(raw_spinlock_t *lock);
void raw_spin_unlock_bh(raw_spinlock_t *lock);
void write_lock(rwlock_t *lock);
void read_lock(rwlock_t *lock);
void read_lock_irq(rwlock_t *lock);
void read_lock_bh(rwlock_t *lock);
void write_lock_irq(rwlock_t *lock);
void write_lock_bh(rwlock_t *lock);
void read_unlock(rwlock_t *lock);
void write_unlock(rwlock_t *lock);
void read_unlock_irq(rwlock_t *lock);
void write_unlock_irq(rwlock_t *lock);
void read_unlock_bh(rwlock_t *lock);
void write_unlock_bh(rwlock_t *lock);
void spin_lock(spinlock_t *lock);
void spin_lock_bh(spinlock_t *lock);
int spin_trylock(spinlock_t *lock);
void spin_lock_irq(spinlock_t *lock);
void spin_unlock(spinlock_t *lock);
void spin_unlock_bh(spinlock_t *lock);
void spin_unlock_irq(spinlock_t *lock);
void spin_unlock_irqrestore(spinlock_t *lock, unsigned long flags);
int spin_trylock_bh(spinlock_t *lock);
int spin_trylock_irq(spinlock_t *lock);
int spin_is_locked(spinlock_t *lock);
int spin_is_contended(spinlock_t *lock);

void spin_lock_init(spinlock_t *lock);
void spin_lock_nested(spinlock_t *lock, int subclass);
void assert_spin_locked(spinlock_t *lock);
int atomic_dec_and_lock(atomic_t *atomic, spinlock_t *lock);
void smp_mb__after_spinlock(void);
void raw_spin_lock_init(raw_spinlock_t *lock);
void raw_spin_lock_nested(raw_spinlock_t *lock, int subclass);
int raw_spin_is_locked(raw_spinlock_t *lock);
int raw_spin_trylock(raw_spinlock_t *lock);
void raw_spin_unlock_irqrestore(raw_spinlock_t *lock, unsigned long flags);
void rwlock_init(rwlock_t *lock);
int read_trylock(rwlock_t *lock);
int write_trylock(rwlock_t *lock);
void write_lock_nested(rwlock_t *lock, int subclass);
void read_unlock_irqrestore(rwlock_t *lock, unsigned long flags);
void write_unlock_irqrestore(rwlock_t *lock, unsigned long flags);

#define __SPIN_LOCK_UNLOCKED(name) __kmod_initializer("spin_lock_init")
#define DEFINE_SPINLOCK(name) spinlock_t name = __SPIN_LOCK_UNLOCKED(name)
#define __RW_LOCK_UNLOCKED(name) __kmod_initializer("rwlock_init")
#define DEFINE_RWLOCK(name) rwlock_t name = __RW_LOCK_UNLOCKED(name)

/* The kernel's functions return the flags, and a trylock that fails returns 0. */
#define __lock_irqsave(name, type, lock, flags, ...) \
	((flags) = __kmod_call(unsigned long, name, __kmod_typed(type *, lock), ##__VA_ARGS__))

#define spin_lock_irqsave(lock, flags) \
	((void)__lock_irqsave("spin_lock_irqsave", spinlock_t, lock, flags))
#define spin_lock_irqsave_nested(lock, flags, subclass) \
	((void)__lock_irqsave("spin_lock_irqsave_nested", spinlock_t, lock, flags, (int)(subclass)))
#define raw_spin_lock_irqsave(lock, flags) \
	((void)__lock_irqsave("raw_spin_lock_irqsave", raw_spinlock_t, lock, flags))
#define read_lock_irqsave(lock, flags) \
	((void)__lock_irqsave("read_lock_irqsave", rwlock_t, lock, flags))
#define write_lock_irqsave(lock, flags) \
	((void)__lock_irqsave("write_lock_irqsave", rwlock_t, lock, flags))

#define spin_trylock_irqsave(lock, flags) \
	(__lock_irqsave("spin_trylock_irqsave", spinlock_t, lock, flags) != 0)
#define raw_spin_trylock_irqsave(lock, flags) \
	(__lock_irqsave("raw_spin_trylock_irqsave", raw_spinlock_t, lock, flags) != 0)
#define write_trylock_irqsave(lock, flags) \
	(__lock_irqsave("write_trylock_irqsave", rwlock_t, lock, flags) != 0)

/* The classes of guard() and scoped_guard(). */
#define __class_new_spinlock(lock) __guard_of(lock, (spin_lock(__lock), true))
#define __class_new_spinlock_irq(lock) __guard_of(lock, (spin_lock_irq(__lock), true))
#define __class_new_spinlock_irqsave(lock) \
	__guard_of(lock, (spin_lock_irqsave(__lock, __flags), true))
#define __class_new_spinlock_try(lock) __guard_of(lock, spin_trylock(__lock))
#define __class_end_spinlock_try __class_end_spinlock
#define __class_new_spinlock_irqsave_try(lock) \
	__guard_of(lock, spin_trylock_irqsave(__lock, __flags))
#define __class_end_spinlock_irqsave_try __class_end_spinlock_irqsave
#define __class_new_spinlock_irq_try(lock) __guard_of(lock, spin_trylock_irq(__lock))
#define __class_end_spinlock_irq_try __class_end_spinlock_irq
#define __class_new_spinlock_bh(lock) __guard_of(lock, (spin_lock_bh(__lock), true))
#define __class_new_raw_spinlock(lock) __guard_of(lock, (raw_spin_lock(__lock), true))
#define __class_new_raw_spinlock_irq(lock) __guard_of(lock, (raw_spin_lock_irq(__lock), true))
#define __class_new_raw_spinlock_irqsave(lock) \
	__guard_of(lock, (raw_spin_lock_irqsave(__lock, __flags), true))
#define __class_new_raw_spinlock_try(lock) __guard_of(lock, raw_spin_trylock(__lock))
#define __class_end_raw_spinlock_try __class_end_raw_spinlock
#define __class_new_raw_spinlock_irqsave_try(lock) \
	__guard_of(lock, raw_spin_trylock_irqsave(__lock, __flags))
#define __class_end_raw_spinlock_irqsave_try __class_end_raw_spinlock_irqsave
#define __class_new_read_lock(lock) __guard_of(lock, (read_lock(__lock), true))
#define __class_new_read_lock_irq(lock) __guard_of(lock, (read_lock_irq(__lock), true))
#define __class_new_read_lock_irqsave(lock) \
	__guard_of(lock, (read_lock_irqsave(__lock, __flags), true))
#define __class_new_write_lock(lock) __guard_of(lock, (write_lock(__lock), true))
#define __class_new_write_lock_irq(lock) __guard_of(lock, (write_lock_irq(__lock), true))
#define __class_new_write_lock_irqsave(lock) \
	__guard_of(lock, (write_lock_irqsave(__lock, __flags), true))

static inline void __class_end_spinlock(struct __guard *g)
{
	if (g->held)
		spin_unlock(g->lock);
}

static inline void __class_end_spinlock_irq(struct __guard *g)
{
	if (g->held)
		spin_unlock_irq(g->lock);
}

static inline void __class_end_spinlock_irqsave(struct __guard *g)
{
	if (g->held)
		spin_unlock_irqrestore(g->lock, g->flags);
}

static inline void __class_end_spinlock_bh(struct __guard *g)
{
	if (g->held)
		spin_unlock_bh(g->lock);
}

static inline void __class_end_raw_spinlock(struct __guard *g)
{
	if (g->held)
		raw_spin_unlock(g->lock);
}

static inline void __class_end_raw_spinlock_irq(struct __guard *g)
{
	if (g->held)
		raw_spin_unlock_irq(g->lock);
}

static inline void __class_end_raw_spinlock_irqsave(struct __guard *g)
{
	if (g->held)
		raw_spin_unlock_irqrestore(g->lock, g->flags);
}

static inline void __class_end_read_lock(struct __guard *g)
{
	if (g->held)
		read_unlock(g->lock);
}

static inline void __class_end_read_lock_irq(struct __guard *g)
{
	if (g->held)
		read_unlock_irq(g->lock);
}

static inline void __class_end_read_lock_irqsave(struct __guard *g)
{
	if (g->held)
		read_unlock_irqrestore(g->lock, g->flags);
}

static inline void __class_end_write_lock(struct __guard *g)
{
	if (g->held)
		write_unlock(g->lock);
}

static inline void __class_end_write_lock_irq(struct __guard *g)
{
	if (g->held)
		write_unlock_irq(g->lock);
}

static inline void __class_end_write_lock_irqsave(struct __guard *g)
{
	if (g->held)
		write_unlock_irqrestore(g->lock, g->flags);
}

#endif
