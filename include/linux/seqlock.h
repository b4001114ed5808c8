/* Locks whose readers retry. */
#ifndef _LINUX_SEQLOCK_H
#define _LINUX_SEQLOCK_H

#include <linux/mutex.h>

struct seqcount {
	unsigned int sequence;
};

typedef struct seqcount seqcount_t;

struct seqcount_spinlock { /* private */ };

typedef struct seqcount_spinlock seqcount_spinlock_t;

typedef struct {
	seqcount_spinlock_t seqcount;
	spinlock_t lock;
} seqlock_t;

unsigned int read_seqbegin(const seqlock_t *sl);
unsigned int read_seqretry(const seqlock_t *sl, unsigned int start);
void write_seqlock(seqlock_t *sl);
void write_sequnlock(seqlock_t *sl);
void write_seqlock_bh(seqlock_t *sl);
void write_sequnlock_bh(seqlock_t *sl);
void write_seqlock_irq(seqlock_t *sl);
void write_sequnlock_irq(seqlock_t *sl);
void write_sequnlock_irqrestore(seqlock_t *sl, unsigned long flags);
void read_seqlock_excl(seqlock_t *sl);
void read_sequnlock_excl(seqlock_t *sl);
void read_seqlock_excl_bh(seqlock_t *sl);
void read_sequnlock_excl_bh(seqlock_t *sl);
void read_seqlock_excl_irq(seqlock_t *sl);
void read_sequnlock_excl_irq(seqlock_t *sl);
void read_sequnlock_excl_irqrestore(seqlock_t *sl, unsigned long flags);

void seqlock_init(seqlock_t *sl);
void seqcount_init(seqcount_t *s);

#define SEQCNT_ZERO(name) { .sequence = 0 }
#define __SEQLOCK_UNLOCKED(name) __kmod_initializer("seqlock_init")
#define DEFINE_SEQLOCK(name) seqlock_t name = __SEQLOCK_UNLOCKED(name)

/* The lock that goes with a seqcount_spinlock_t matters only to real-time kernels. */
#define SEQCNT_SPINLOCK_ZERO(name, lock) {}
#define seqcount_spinlock_init(s, lock) __kmod_call(void, "seqcount_init", s)

/* These take either kind of seqcount. */
#define raw_read_seqcount(s) __kmod_call(unsigned int, "raw_read_seqcount", s)
#define read_seqcount_begin(s) __kmod_call(unsigned int, "read_seqcount_begin", s)
#define read_seqcount_retry(s, start) \
	__kmod_call(int, "read_seqcount_retry", s, (unsigned int)(start))
#define write_seqcount_begin(s) __kmod_call(void, "write_seqcount_begin", s)
#define write_seqcount_end(s) __kmod_call(void, "write_seqcount_end", s)
#define raw_write_seqcount_begin(s) __kmod_call(void, "raw_write_seqcount_begin", s)
#define raw_write_seqcount_end(s) __kmod_call(void, "raw_write_seqcount_end", s)

#define write_seqlock_irqsave(lock, flags) \
	((void)__lock_irqsave("write_seqlock_irqsave", seqlock_t, lock, flags))
#define read_seqlock_excl_irqsave(lock, flags) \
	((void)__lock_irqsave("read_seqlock_excl_irqsave", seqlock_t, lock, flags))

#endif
