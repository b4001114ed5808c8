/* Sets of CPUs. */
#ifndef _LINUX_CPUMASK_H
#define _LINUX_CPUMASK_H

#include <linux/atomic.h>
#include <linux/bitmap.h>
#include <linux/gfp_types.h>
#include <linux/kernel.h>
#include <linux/numa.h>
#include <linux/threads.h>

struct cpumask {
	unsigned long bits[1];
};

typedef struct cpumask cpumask_t;

extern unsigned int nr_cpu_ids;

unsigned int cpumask_first(const struct cpumask *srcp);
unsigned int cpumask_next(int n, const struct cpumask *srcp);
void cpumask_set_cpu(unsigned int cpu, struct cpumask *dstp);
void cpumask_clear_cpu(int cpu, struct cpumask *dstp);
bool cpumask_test_cpu(int cpu, const struct cpumask *cpumask);
void cpumask_setall(struct cpumask *dstp);
void cpumask_clear(struct cpumask *dstp);
bool cpumask_and(struct cpumask *dstp, const struct cpumask *src1p, const struct cpumask *src2p);
void cpumask_or(struct cpumask *dstp, const struct cpumask *src1p, const struct cpumask *src2p);
bool cpumask_andnot(struct cpumask *dstp, const struct cpumask *src1p, const struct cpumask *src2p);
bool cpumask_equal(const struct cpumask *src1p, const struct cpumask *src2p);
bool cpumask_empty(const struct cpumask *srcp);
unsigned int cpumask_weight(const struct cpumask *srcp);
void cpumask_copy(struct cpumask *dstp, const struct cpumask *srcp);
unsigned int num_online_cpus(void);
bool cpu_online(unsigned int cpu);
bool cpu_possible(unsigned int cpu);

#endif
