/* Singly linked lists that need no lock. */
#ifndef _LINUX_LLIST_H
#define _LINUX_LLIST_H

#include <linux/atomic.h>
#include <linux/container_of.h>

struct llist_node;

struct llist_head {
	struct llist_node *first;
};

struct llist_node {
	struct llist_node *next;
};

void init_llist_head(struct llist_head *list);
bool llist_empty(const struct llist_head *head);
struct llist_node *llist_next(struct llist_node *node);
bool llist_add_batch(struct llist_node *new_first, struct llist_node *new_last,
		     struct llist_head *head);
bool llist_add(struct llist_node *new, struct llist_head *head);
struct llist_node *llist_del_all(struct llist_head *head);
struct llist_node *llist_del_first(struct llist_head *head);
struct llist_node *llist_reverse_order(struct llist_node *head);

#define LLIST_HEAD_INIT(name) { .first = NULL }
#define LLIST_HEAD(name) struct llist_head name = LLIST_HEAD_INIT(name)
#define llist_entry(ptr, type, member) container_of(ptr, type, member)

#define __llist_add(new, head) llist_add(new, head)
#define __llist_del_all(head) llist_del_all(head)

#define __llist_holder(node, pos, member) \
	({ \
		struct llist_node *__llist_node = (node); \
		__llist_node ? llist_entry(__llist_node, __typeof__(*(pos)), member) : NULL; \
	})

/* Each starts from a node, as llist_del_all gives one. */
#define llist_for_each(pos, first) for ((pos) = (first); (pos); (pos) = (pos)->next)
#define llist_for_each_safe(pos, n, first) \
	for ((pos) = (first); (pos) ? ((n) = (pos)->next, true) : false; (pos) = (n))
#define llist_for_each_entry(pos, first, member) \
	for ((pos) = __llist_holder(first, pos, member); (pos); \
	     (pos) = __llist_holder((pos)->member.next, pos, member))
#define llist_for_each_entry_safe(pos, n, first, member) \
	for ((pos) = __llist_holder(first, pos, member); \
	     (pos) ? ((n) = __llist_holder((pos)->member.next, pos, member), true) : false; (pos) = (n))

#endif
