/* Hash tables of a fixed size. */
#ifndef _LINUX_HASHTABLE_H
#define _LINUX_HASHTABLE_H

#include <linux/hash.h>
#include <linux/rculist.h>

bool hash_hashed(struct hlist_node *node);
void hash_del(struct hlist_node *node);
void hash_del_rcu(struct hlist_node *node);

#endif
