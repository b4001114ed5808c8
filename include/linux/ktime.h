/* Time in nanoseconds. */
#ifndef _LINUX_KTIME_H
#define _LINUX_KTIME_H

#include <linux/jiffies.h>
#include <linux/timekeeping.h>

ktime_t ktime_set(const s64 secs, const unsigned long nsecs);
ktime_t timespec64_to_ktime(struct timespec64 ts);
s64 ktime_to_ns(const ktime_t kt);
struct timespec64 ktime_to_timespec64(s64 nsec);
int ktime_compare(const ktime_t cmp1, const ktime_t cmp2);
bool ktime_after(const ktime_t cmp1, const ktime_t cmp2);
bool ktime_before(const ktime_t cmp1, const ktime_t cmp2);
s64 ktime_to_us(const ktime_t kt);
s64 ktime_to_ms(const ktime_t kt);
s64 ktime_us_delta(const ktime_t later, const ktime_t earlier);
s64 ktime_ms_delta(const ktime_t later, const ktime_t earlier);
ktime_t ktime_add_us(const ktime_t kt, const u64 usec);
ktime_t ktime_add_ms(const ktime_t kt, const u64 msec);
ktime_t ktime_sub_us(const ktime_t kt, const u64 usec);
ktime_t ktime_sub_ms(const ktime_t kt, const u64 msec);
ktime_t ns_to_ktime(u64 ns);
ktime_t ms_to_ktime(u64 ms);

#define ktime_add(a, b) ((a) + (b))
#define ktime_sub(a, b) ((a) - (b))
#define ktime_add_ns(time, ns) ((time) + (ns))
#define ktime_sub_ns(time, ns) ((time) - (ns))

#endif
