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

#endif
