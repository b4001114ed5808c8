export {
  DECLARE_HASHTABLE,
  DEFINE_HASHTABLE,
  HASH_BITS,
  HASH_SIZE,
  hash_add,
  hash_del,
  hash_empty,
  hash_for_each,
  hash_for_each_possible,
  hash_for_each_possible_safe,
  hash_for_each_safe,
  hash_hashed,
  hash_init,
} from "./hashtable.ts";
export {
  HLIST_HEAD,
  hlist_add_before,
  hlist_add_behind,
  hlist_add_head,
  hlist_count_nodes,
  hlist_del,
  hlist_del_init,
  hlist_empty,
  hlist_entry,
  hlist_entry_safe,
  hlist_for_each,
  hlist_for_each_entry,
  hlist_for_each_entry_safe,
  hlist_for_each_safe,
  hlist_head,
  hlist_move_list,
  hlist_node,
  hlist_unhashed,
  INIT_HLIST_HEAD,
  INIT_HLIST_NODE,
} from "./hlist.ts";
export * from "./list.ts";
export * from "./list-entries.ts";
export { list_head } from "./list-links.ts";
export * from "./llist.ts";
export * from "./rbtree.ts";
export { rb_node, rb_root } from "./rbtree-balance.ts";
export * from "./sort.ts";
