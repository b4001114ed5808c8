/* Lists with their own lock, whose nodes are counted. */
#ifndef _LINUX_KLIST_H
#define _LINUX_KLIST_H

#include <linux/kref.h>
#include <linux/list.h>
#include <linux/spinlock.h>

struct klist_node;

struct klist {
	spinlock_t k_lock;
	struct list_head k_list;
	void (*get)(struct klist_node *);
	void (*put)(struct klist_node *);
};

struct klist_node {
	void *n_klist;
	struct list_head n_node;
	struct kref n_ref;
};

struct klist_iter {
	struct klist *i_klist;
	struct klist_node *i_cur;
};

void klist_init(struct klist *list, void (*get)(struct klist_node *),
		void (*put)(struct klist_node *));
void klist_add_head(struct klist_node *node, struct klist *list);
void klist_add_tail(struct klist_node *node, struct klist *list);
void klist_add_behind(struct klist_node *node, struct klist_node *other);
void klist_add_before(struct klist_node *node, struct klist_node *other);
void klist_del(struct klist_node *node);
void klist_remove(struct klist_node *node);
int klist_node_attached(struct klist_node *node);
void klist_iter_init(struct klist *list, struct klist_iter *walk);
void klist_iter_init_node(struct klist *list, struct klist_iter *walk, struct klist_node *node);
void klist_iter_exit(struct klist_iter *walk);
struct klist_node *klist_next(struct klist_iter *walk);
struct klist_node *klist_prev(struct klist_iter *walk);

#define KLIST_INIT(name, get, put) __kmod_initializer("klist_init", get, put)
#define DEFINE_KLIST(name, get, put) struct klist name = KLIST_INIT(name, get, put)

#endif
