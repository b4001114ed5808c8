/* Timers with a resolution of nanoseconds. */
#ifndef _LINUX_HRTIMER_H
#define _LINUX_HRTIMER_H

#include <linux/timer.h>

enum hrtimer_mode {
	HRTIMER_MODE_ABS = 0,
	HRTIMER_MODE_REL = 0x1,
	HRTIMER_MODE_PINNED = 0x2,
	HRTIMER_MODE_SOFT = 0x4,
	HRTIMER_MODE_HARD = 0x8,
	HRTIMER_MODE_ABS_PINNED = 0x2,
	HRTIMER_MODE_REL_PINNED = 0x3,
	HRTIMER_MODE_ABS_SOFT = 0x4,
	HRTIMER_MODE_REL_SOFT = 0x5,
	HRTIMER_MODE_ABS_PINNED_SOFT = 0x6,
	HRTIMER_MODE_REL_PINNED_SOFT = 0x7,
	HRTIMER_MODE_ABS_HARD = 0x8,
	HRTIMER_MODE_REL_HARD = 0x9,
	HRTIMER_MODE_ABS_PINNED_HARD = 0xa,
	HRTIMER_MODE_REL_PINNED_HARD = 0xb,
};

void hrtimer_set_expires(struct hrtimer *timer, ktime_t time);
void hrtimer_add_expires(struct hrtimer *timer, ktime_t time);
void hrtimer_add_expires_ns(struct hrtimer *timer, u64 ns);
ktime_t hrtimer_get_expires(const struct hrtimer *timer);
ktime_t hrtimer_cb_get_time(struct hrtimer *timer);
void hrtimer_init(struct hrtimer *timer, clockid_t which_clock, enum hrtimer_mode mode);
void hrtimer_start_range_ns(struct hrtimer *timer, ktime_t tim, u64 range_ns,
			    const enum hrtimer_mode mode);
void hrtimer_start(struct hrtimer *timer, ktime_t tim, const enum hrtimer_mode mode);
int hrtimer_cancel(struct hrtimer *timer);
int hrtimer_try_to_cancel(struct hrtimer *timer);
void hrtimer_start_expires(struct hrtimer *timer, enum hrtimer_mode mode);
void hrtimer_restart(struct hrtimer *timer);
ktime_t hrtimer_get_remaining(const struct hrtimer *timer);
bool hrtimer_active(const struct hrtimer *timer);
bool hrtimer_is_queued(struct hrtimer *timer);
int hrtimer_callback_running(struct hrtimer *timer);
u64 hrtimer_forward(struct hrtimer *timer, ktime_t now, ktime_t interval);
u64 hrtimer_forward_now(struct hrtimer *timer, ktime_t interval);
int schedule_hrtimeout_range(ktime_t *expires, u64 delta, const enum hrtimer_mode mode);
int schedule_hrtimeout(ktime_t *expires, const enum hrtimer_mode mode);

#endif
