/* Lists that are read under RCU. */
#ifndef _LINUX_RCULIST_H
#define _LINUX_RCULIST_H

#include <linux/rcupdate.h>

void list_add_rcu(struct list_head *new, struct list_head *head);
void list_add_tail_rcu(struct list_head *new, struct list_head *head);
void list_del_rcu(struct list_head *entry);
void hlist_del_init_rcu(struct hlist_node *n);
void list_replace_rcu(struct list_head *old, struct list_head *new);
void hlist_del_rcu(struct hlist_node *n);
void hlist_replace_rcu(struct hlist_node *old, struct hlist_node *new);
void hlist_add_head_rcu(struct hlist_node *n, struct hlist_head *h);
void hlist_add_tail_rcu(struct hlist_node *n, struct hlist_head *h);
void hlist_add_before_rcu(struct hlist_node *n, struct hlist_node *next);
void hlist_add_behind_rcu(struct hlist_node *n, struct hlist_node *prev);

/* The kernel checks that a walk begins in a read section, or that its optional condition holds. */
#define __rcu_condition(nothing, condition, ...) ((bool)(condition))
#define __rcu_begin_walk(name, pos, head, member, ...) \
	__kmod_call(void, name, head, __kmod_type(__typeof__(*(pos))), #member, \
		    __rcu_condition(0, ##__VA_ARGS__, false))

#define list_next_rcu(node) ((node)->next)
#define list_entry_rcu(ptr, type, member) container_of(READ_ONCE(ptr), type, member)
#define list_next_or_null_rcu(head, node, type, member) \
	({ \
		struct list_head *__following = READ_ONCE((node)->next); \
		__following == (head) ? NULL : list_entry(__following, type, member); \
	})
#define list_first_or_null_rcu(head, type, member) \
	({ \
		struct list_head *__rcu_list = (head); \
		list_next_or_null_rcu(__rcu_list, __rcu_list, type, member); \
	})

#define __list_after_rcu(node, pos, member) list_entry_rcu((node)->next, __typeof__(*(pos)), member)
#define __list_walk_rcu(start, pos, head, member) \
	for (start; !list_entry_is_head(pos, head, member); \
	     pos = __list_after_rcu(&(pos)->member, pos, member))

#define list_for_each_entry_rcu(pos, head, member, ...) \
	__list_walk_rcu((__rcu_begin_walk("list_for_each_entry_rcu", pos, head, member, ##__VA_ARGS__), \
			 pos = __list_after_rcu(head, pos, member)), pos, head, member)
#define list_for_each_entry_srcu(pos, head, member, condition) \
	list_for_each_entry_rcu(pos, head, member, condition)
#define list_for_each_entry_lockless(pos, head, member) \
	__list_walk_rcu(pos = __list_after_rcu(head, pos, member), pos, head, member)
#define list_for_each_entry_continue_rcu(pos, head, member) \
	__list_walk_rcu(pos = __list_after_rcu(&(pos)->member, pos, member), pos, head, member)
#define list_for_each_entry_from_rcu(pos, head, member) __list_walk_rcu(, pos, head, member)

#define hlist_first_rcu(head) ((head)->first)
#define hlist_next_rcu(node) ((node)->next)

#define __hlist_after_rcu(pos, member) __hlist_holder(READ_ONCE((pos)->member.next), pos, member)
#define hlist_for_each_entry_rcu(pos, head, member, ...) \
	for (__rcu_begin_walk("hlist_for_each_entry_rcu", pos, head, member, ##__VA_ARGS__), \
	     pos = __hlist_holder(READ_ONCE((head)->first), pos, member); \
	     pos; pos = __hlist_after_rcu(pos, member))
#define hlist_for_each_entry_continue_rcu(pos, member) while ((pos = __hlist_after_rcu(pos, member)))
#define hlist_for_each_entry_from_rcu(pos, member) for (; pos; pos = __hlist_after_rcu(pos, member))

#endif
