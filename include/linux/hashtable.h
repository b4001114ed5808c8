/* Hash tables of a fixed size. */
#ifndef _LINUX_HASHTABLE_H
#define _LINUX_HASHTABLE_H

#include <linux/hash.h>
#include <linux/rculist.h>

bool hash_hashed(struct hlist_node *node);
void hash_del(struct hlist_node *node);
void hash_del_rcu(struct hlist_node *node);

#define DECLARE_HASHTABLE(name, bits) struct hlist_head name[1 << (bits)]
#define DEFINE_HASHTABLE(name, bits) DECLARE_HASHTABLE(name, bits) = {}
#define DEFINE_READ_MOSTLY_HASHTABLE(name, bits) DEFINE_HASHTABLE(name, bits)

#define HASH_SIZE(table) ARRAY_SIZE(table)
#define HASH_BITS(table) ilog2(HASH_SIZE(table))

/* The key's type decides which hash it gets. */
#define hash_min(key, bits) __builtin_choose_expr(sizeof(key) > 4, hash_64, hash_32)(key, bits)
#define __hash_bucket(table, key) (&(table)[hash_min(key, HASH_BITS(table))])

static inline bool __hash_empty(struct hlist_head *buckets, unsigned int count)
{
	while (count > 0 && hlist_empty(&buckets[count - 1]))
		count--;
	return count == 0;
}

#define __hash_init(buckets, count) \
	((void)__builtin_memset(buckets, 0, (count) * sizeof(struct hlist_head)))
#define hash_init(table) __hash_init(table, HASH_SIZE(table))
#define hash_empty(table) __hash_empty(table, HASH_SIZE(table))
#define hash_add(table, node, key) hlist_add_head(node, __hash_bucket(table, key))
#define hash_add_rcu(table, node, key) hlist_add_head_rcu(node, __hash_bucket(table, key))

/* A `break` in the inner loop leaves `pos` set, which ends this one too. */
#define __for_each_bucket(table, index, pos) \
	for ((pos) = NULL, (index) = 0; !(pos) && (index) < HASH_SIZE(table); (index)++)
#define hash_for_each(table, index, pos, member) \
	__for_each_bucket(table, index, pos) hlist_for_each_entry(pos, &(table)[index], member)
#define hash_for_each_rcu(table, index, pos, member) \
	__for_each_bucket(table, index, pos) hlist_for_each_entry_rcu(pos, &(table)[index], member)
#define hash_for_each_safe(table, index, n, pos, member) \
	__for_each_bucket(table, index, pos) hlist_for_each_entry_safe(pos, n, &(table)[index], member)

#define hash_for_each_possible(table, pos, member, key) \
	hlist_for_each_entry(pos, __hash_bucket(table, key), member)
#define hash_for_each_possible_rcu(table, pos, member, key, ...) \
	hlist_for_each_entry_rcu(pos, __hash_bucket(table, key), member, ##__VA_ARGS__)
#define hash_for_each_possible_safe(table, pos, n, member, key) \
	hlist_for_each_entry_safe(pos, n, __hash_bucket(table, key), member)

#endif
