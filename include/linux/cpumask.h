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

const struct cpumask *cpumask_of(unsigned int cpu);
unsigned int num_possible_cpus(void);
unsigned int num_present_cpus(void);

#define cpu_online_mask __kmod_value(const struct cpumask *, "cpu_online_mask")
#define cpu_possible_mask __kmod_value(const struct cpumask *, "cpu_possible_mask")
#define cpu_present_mask __kmod_value(const struct cpumask *, "cpu_present_mask")
#define cpu_present(cpu) cpumask_test_cpu(cpu, cpu_present_mask)
#define cpu_is_offline(cpu) (!cpu_online(cpu))

#define CPU_MASK_NONE ((cpumask_t){ { 0 } })
#define cpumask_bits(mask) ((mask)->bits)
#define cpumask_pr_args(mask) nr_cpu_ids, cpumask_bits(mask)

#define for_each_cpu(cpu, mask) \
	for ((cpu) = cpumask_first(mask); (cpu) < nr_cpu_ids; (cpu) = cpumask_next(cpu, mask))
#define for_each_online_cpu(cpu) for_each_cpu(cpu, cpu_online_mask)
#define for_each_possible_cpu(cpu) for_each_cpu(cpu, cpu_possible_mask)
#define for_each_present_cpu(cpu) for_each_cpu(cpu, cpu_present_mask)

#define nr_cpumask_bits nr_cpu_ids

#define cpumask_full(mask) bitmap_full(cpumask_bits(mask), nr_cpu_ids)
#define cpumask_last(mask) ((unsigned int)find_last_bit(cpumask_bits(mask), nr_cpu_ids))
#define cpumask_first_zero(mask) cpumask_next_zero(-1, mask)
#define cpumask_next_zero(n, mask) \
	((unsigned int)find_next_zero_bit(cpumask_bits(mask), nr_cpu_ids, (n) + 1))
#define cpumask_intersects(a, b) bitmap_intersects(cpumask_bits(a), cpumask_bits(b), nr_cpu_ids)
#define cpumask_subset(a, b) bitmap_subset(cpumask_bits(a), cpumask_bits(b), nr_cpu_ids)
#define cpumask_xor(to, a, b) bitmap_xor(cpumask_bits(to), cpumask_bits(a), cpumask_bits(b), nr_cpu_ids)

#define for_each_cpu_and(cpu, a, b) for_each_cpu(cpu, a) if (!cpumask_test_cpu(cpu, b)) {} else
#define for_each_cpu_andnot(cpu, a, b) for_each_cpu(cpu, a) if (cpumask_test_cpu(cpu, b)) {} else
#define for_each_cpu_wrap(cpu, mask, start) \
	for_each_set_bit_wrap(cpu, cpumask_bits(mask), nr_cpu_ids, start)

#endif
