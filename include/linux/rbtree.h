/* Red-black trees. */
#ifndef _LINUX_RBTREE_H
#define _LINUX_RBTREE_H

#include <linux/rcupdate.h>

struct rb_node {
	unsigned long __rb_parent_color;
	struct rb_node *rb_right;
	struct rb_node *rb_left;
};

struct rb_root {
	struct rb_node *rb_node;
};

struct rb_root_cached {
	struct rb_root rb_root;
	struct rb_node *rb_leftmost;
};

void rb_insert_color(struct rb_node *, struct rb_root *);
void rb_erase(struct rb_node *, struct rb_root *);
struct rb_node *rb_next(const struct rb_node *);
struct rb_node *rb_prev(const struct rb_node *);
struct rb_node *rb_first(const struct rb_root *);
struct rb_node *rb_last(const struct rb_root *);
struct rb_node *rb_first_postorder(const struct rb_root *);
struct rb_node *rb_next_postorder(const struct rb_node *);
void rb_replace_node(struct rb_node *victim, struct rb_node *new, struct rb_root *root);
void rb_link_node(struct rb_node *node, struct rb_node *parent, struct rb_node **rb_link);
void rb_insert_color_cached(struct rb_node *node, struct rb_root_cached *root, bool leftmost);
struct rb_node *rb_erase_cached(struct rb_node *node, struct rb_root_cached *root);
struct rb_node *rb_add_cached(struct rb_node *node, struct rb_root_cached *tree,
			      bool (*less)(struct rb_node *, const struct rb_node *));
void rb_add(struct rb_node *node, struct rb_root *tree,
	    bool (*less)(struct rb_node *, const struct rb_node *));
struct rb_node *rb_find_add(struct rb_node *node, struct rb_root *tree,
			    int (*cmp)(struct rb_node *, const struct rb_node *));
struct rb_node *rb_find(const void *key, const struct rb_root *tree,
			int (*cmp)(const void *key, const struct rb_node *));

struct rb_node *rb_parent(const struct rb_node *node);
int RB_EMPTY_ROOT(const struct rb_root *root);
int RB_EMPTY_NODE(const struct rb_node *node);
void RB_CLEAR_NODE(struct rb_node *node);

#define RB_ROOT (struct rb_root){ .rb_node = NULL }
#define RB_ROOT_CACHED (struct rb_root_cached){ .rb_leftmost = NULL }
#define rb_first_cached(root) ((root)->rb_leftmost)

#define rb_entry(ptr, type, member) container_of(ptr, type, member)
#define rb_entry_safe(ptr, type, member) \
	({ \
		__auto_type __tree_node = (ptr); \
		__tree_node ? rb_entry(__tree_node, type, member) : NULL; \
	})

/* Children come before their parent, so the body may free `pos`. It may not rebalance the tree. */
#define __rb_holder(node, pos, member) rb_entry_safe(node, __typeof__(*(pos)), member)
#define rbtree_postorder_for_each_entry_safe(pos, n, root, member) \
	for ((pos) = __rb_holder(rb_first_postorder(root), pos, member); \
	     (pos) ? ((n) = __rb_holder(rb_next_postorder(&(pos)->member), pos, member), true) \
		   : false; \
	     (pos) = (n))

static inline void rb_replace_node_cached(struct rb_node *victim, struct rb_node *new,
					  struct rb_root_cached *root)
{
	rb_replace_node(victim, new, &root->rb_root);
	root->rb_leftmost = rb_first(&root->rb_root);
}

#endif
