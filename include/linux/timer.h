/* Timers that count ticks. */
#ifndef _LINUX_TIMER_H
#define _LINUX_TIMER_H

#include <linux/ktime.h>

#define TIMER_DEFERRABLE	0x80000
#define TIMER_PINNED		0x100000
#define TIMER_IRQSAFE		0x200000

void destroy_timer_on_stack(struct timer_list *timer);
int timer_pending(const struct timer_list *timer);
void add_timer_on(struct timer_list *timer, int cpu);
int mod_timer(struct timer_list *timer, unsigned long expires);
int mod_timer_pending(struct timer_list *timer, unsigned long expires);
int timer_reduce(struct timer_list *timer, unsigned long expires);
void add_timer(struct timer_list *timer);
int try_to_del_timer_sync(struct timer_list *timer);
int timer_delete_sync(struct timer_list *timer);
int timer_delete(struct timer_list *timer);
int timer_shutdown_sync(struct timer_list *timer);
int timer_shutdown(struct timer_list *timer);
int del_timer_sync(struct timer_list *timer);
int del_timer(struct timer_list *timer);
unsigned long round_jiffies(unsigned long j);
unsigned long round_jiffies_relative(unsigned long j);
unsigned long round_jiffies_up(unsigned long j);

void timer_setup(struct timer_list *timer, void (*callback)(struct timer_list *),
		 unsigned int flags);
void timer_setup_on_stack(struct timer_list *timer, void (*callback)(struct timer_list *),
			  unsigned int flags);

#define DEFINE_TIMER(name, callback) \
	struct timer_list name = __kmod_initializer("timer_setup", \
		__kmod_typed(__typeof__(void (*)(struct timer_list *)), callback), 0)
#define from_timer(var, timer, member) container_of(timer, __typeof__(*var), member)

#endif
