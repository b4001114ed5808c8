/* Doubly linked lists, and the lists of hash tables. */
#ifndef _LINUX_LIST_H
#define _LINUX_LIST_H

#include <linux/container_of.h>
#include <linux/poison.h>
#include <asm/barrier.h>

void INIT_LIST_HEAD(struct list_head *list);
void list_add(struct list_head *new, struct list_head *head);
void list_add_tail(struct list_head *new, struct list_head *head);
void list_del(struct list_head *entry);
void list_replace(struct list_head *old, struct list_head *new);
void list_replace_init(struct list_head *old, struct list_head *new);
void list_swap(struct list_head *entry1, struct list_head *entry2);
void list_del_init(struct list_head *entry);
void list_move(struct list_head *list, struct list_head *head);
void list_move_tail(struct list_head *list, struct list_head *head);
int list_is_first(const struct list_head *list, const struct list_head *head);
int list_is_last(const struct list_head *list, const struct list_head *head);
int list_is_head(const struct list_head *list, const struct list_head *head);
int list_empty(const struct list_head *head);
int list_empty_careful(const struct list_head *head);
void list_rotate_left(struct list_head *head);
void list_rotate_to_front(struct list_head *list, struct list_head *head);
int list_is_singular(const struct list_head *head);
void list_cut_position(struct list_head *list, struct list_head *head, struct list_head *entry);
void list_cut_before(struct list_head *list, struct list_head *head, struct list_head *entry);
void list_splice(const struct list_head *list, struct list_head *head);
void list_splice_tail(struct list_head *list, struct list_head *head);
void list_splice_init(struct list_head *list, struct list_head *head);
void list_splice_tail_init(struct list_head *list, struct list_head *head);
size_t list_count_nodes(struct list_head *head);
void INIT_HLIST_NODE(struct hlist_node *h);
int hlist_unhashed(const struct hlist_node *h);
int hlist_empty(const struct hlist_head *h);
void hlist_del(struct hlist_node *n);
void hlist_del_init(struct hlist_node *n);
void hlist_add_head(struct hlist_node *n, struct hlist_head *h);
void hlist_add_before(struct hlist_node *n, struct hlist_node *next);
void hlist_add_behind(struct hlist_node *n, struct hlist_node *prev);
void hlist_move_list(struct hlist_head *old, struct hlist_head *new);
size_t hlist_count_nodes(struct hlist_head *head);

void INIT_HLIST_HEAD(struct hlist_head *head);

#define LIST_HEAD_INIT(name) { .next = &(name), .prev = &(name) }
#define LIST_HEAD(name) struct list_head name = LIST_HEAD_INIT(name)

#define list_entry(ptr, type, member) container_of(ptr, type, member)
#define list_first_entry(head, type, member) list_entry((head)->next, type, member)
#define list_last_entry(head, type, member) list_entry((head)->prev, type, member)
#define list_next_entry(pos, member) list_first_entry(&(pos)->member, __typeof__(*(pos)), member)
#define list_prev_entry(pos, member) list_last_entry(&(pos)->member, __typeof__(*(pos)), member)
#define list_entry_is_head(pos, head, member) (&(pos)->member == (head))

#define list_first_entry_or_null(head, type, member) \
	({ \
		const struct list_head *__list = (head); \
		struct list_head *__first = READ_ONCE(__list->next); \
		__first == __list ? NULL : list_entry(__first, type, member); \
	})

/* These step over the head. */
#define list_next_entry_circular(pos, head, member) \
	list_first_entry((pos)->member.next == (head) ? (head) : &(pos)->member, \
			 __typeof__(*(pos)), member)
#define list_prev_entry_circular(pos, head, member) \
	list_last_entry((pos)->member.prev == (head) ? (head) : &(pos)->member, \
			__typeof__(*(pos)), member)

/*
 * Every walk starts at the node `first` and follows `link`, which is next or prev. A safe one reads
 * the link ahead, so that its body may remove `pos`.
 */
#define __list_walk(pos, first, head, link) for (pos = (first); pos != (head); pos = pos->link)
#define __list_walk_safe(pos, n, first, head, link) \
	for (pos = (first); n = pos->link, pos != (head); pos = n)

#define __list_holder(node, pos, member) list_entry(node, __typeof__(*(pos)), member)
#define __list_walk_entries(pos, first, head, member, link) \
	for (pos = __list_holder(first, pos, member); !list_entry_is_head(pos, head, member); \
	     pos = __list_holder((pos)->member.link, pos, member))
#define __list_walk_entries_safe(pos, n, first, head, member, link) \
	for (pos = __list_holder(first, pos, member); \
	     n = __list_holder((pos)->member.link, pos, member), \
	     !list_entry_is_head(pos, head, member); \
	     pos = n)

#define list_for_each(pos, head) __list_walk(pos, (head)->next, head, next)
#define list_for_each_prev(pos, head) __list_walk(pos, (head)->prev, head, prev)
#define list_for_each_continue(pos, head) __list_walk(pos, pos->next, head, next)
#define list_for_each_safe(pos, n, head) __list_walk_safe(pos, n, (head)->next, head, next)
#define list_for_each_prev_safe(pos, n, head) __list_walk_safe(pos, n, (head)->prev, head, prev)

#define list_for_each_entry(pos, head, member) \
	__list_walk_entries(pos, (head)->next, head, member, next)
#define list_for_each_entry_reverse(pos, head, member) \
	__list_walk_entries(pos, (head)->prev, head, member, prev)
#define list_for_each_entry_continue(pos, head, member) \
	__list_walk_entries(pos, (pos)->member.next, head, member, next)
#define list_for_each_entry_continue_reverse(pos, head, member) \
	__list_walk_entries(pos, (pos)->member.prev, head, member, prev)
#define list_for_each_entry_from(pos, head, member) \
	__list_walk_entries(pos, &(pos)->member, head, member, next)
#define list_for_each_entry_from_reverse(pos, head, member) \
	__list_walk_entries(pos, &(pos)->member, head, member, prev)

#define list_for_each_entry_safe(pos, n, head, member) \
	__list_walk_entries_safe(pos, n, (head)->next, head, member, next)
#define list_for_each_entry_safe_reverse(pos, n, head, member) \
	__list_walk_entries_safe(pos, n, (head)->prev, head, member, prev)
#define list_for_each_entry_safe_continue(pos, n, head, member) \
	__list_walk_entries_safe(pos, n, (pos)->member.next, head, member, next)
#define list_for_each_entry_safe_from(pos, n, head, member) \
	__list_walk_entries_safe(pos, n, &(pos)->member, head, member, next)

#define list_prepare_entry(pos, head, member) ((pos) ?: __list_holder(head, pos, member))
#define list_safe_reset_next(pos, n, member) (n = list_next_entry(pos, member))

#define HLIST_HEAD_INIT { .first = NULL }
#define HLIST_HEAD(name) struct hlist_head name = HLIST_HEAD_INIT

#define hlist_entry(ptr, type, member) container_of(ptr, type, member)
#define hlist_entry_safe(ptr, type, member) \
	({ \
		__auto_type __hlist_node = (ptr); \
		__hlist_node ? hlist_entry(__hlist_node, type, member) : NULL; \
	})

#define hlist_for_each(pos, head) __list_walk(pos, (head)->first, NULL, next)
#define hlist_for_each_safe(pos, n, head) \
	for (pos = (head)->first; pos && (n = pos->next, true); pos = n)

#define __hlist_holder(node, pos, member) hlist_entry_safe(node, __typeof__(*(pos)), member)
#define hlist_for_each_entry(pos, head, member) \
	for (pos = __hlist_holder((head)->first, pos, member); pos; \
	     pos = __hlist_holder((pos)->member.next, pos, member))
#define hlist_for_each_entry_continue(pos, member) \
	while ((pos = __hlist_holder((pos)->member.next, pos, member)))
#define hlist_for_each_entry_from(pos, member) \
	for (; pos; pos = __hlist_holder((pos)->member.next, pos, member))
#define hlist_for_each_entry_safe(pos, n, head, member) \
	for (pos = __hlist_holder((head)->first, pos, member); \
	     pos && (n = (pos)->member.next, true); pos = __hlist_holder(n, pos, member))

/* Each change to a list is one step here, so the careful forms need do no more. */
#define list_del_init_careful(entry) list_del_init(entry)
#define hlist_unhashed_lockless(node) (!READ_ONCE((node)->pprev))

/* Joins two nodes, and so drops all that lie between them. */
static inline void __list_del(struct list_head *prev, struct list_head *next)
{
	WRITE_ONCE(prev->next, next);
	next->prev = prev;
}

static inline void __list_del_entry(struct list_head *entry)
{
	__list_del(entry->prev, entry->next);
}

#define __list_add(new, prev, next) ((void)(next), list_add(new, prev))

/* Moves the run from `first` to `last`, which is on this list, to its end. */
static inline void list_bulk_move_tail(struct list_head *head, struct list_head *first,
				       struct list_head *last)
{
	__list_del(first->prev, last->next);
	__list_del(head->prev, first);
	__list_del(last, head);
}

/* A fake node is on no list, but can be deleted as if it were. */
static inline void hlist_add_fake(struct hlist_node *n)
{
	n->next = NULL;
	n->pprev = &n->next;
}

static inline bool hlist_fake(struct hlist_node *h)
{
	return &h->next == h->pprev;
}

static inline bool hlist_is_singular_node(struct hlist_node *n, struct hlist_head *h)
{
	return h->first == n && !n->next;
}

/* Moves all of `from`, which ends with `last`, to the front of `to`. */
static inline void hlist_splice_init(struct hlist_head *from, struct hlist_node *last,
				     struct hlist_head *to)
{
	last->next = to->first;
	if (last->next)
		last->next->pprev = &last->next;
	hlist_move_list(from, to);
}

#endif
