import { defineFinding } from "../../core/finding.ts";

export const LIST_CORRUPTION = defineFinding({
  kind: "list-corruption",
  severity: "error",
  summary:
    "A list's links do not agree: an entry was added or deleted twice, or a head never set up.",
  linux: "Linux would warn with CONFIG_DEBUG_LIST, and otherwise lose entries or crash later.",
  help: "Set up each head with INIT_LIST_HEAD(), add and delete each entry once, and hold one lock for every change.",
  wrong: 'for (const item of list_for_each_entry(head, entry, "node")) list_del(item.node);',
  right: 'for (const item of list_for_each_entry_safe(head, entry, "node")) list_del(item.node);',
  c: {
    wrong: "list_for_each_entry(item, &head, node) list_del(&item->node);",
    right: "list_for_each_entry_safe(item, next, &head, node) list_del(&item->node);",
  },
});

export const RBTREE_CORRUPTION = defineFinding({
  kind: "rbtree-corruption",
  severity: "error",
  summary: "A red-black tree was given a node that is not in it, or a link that is taken.",
  linux: "Linux would say nothing, and lose part of the tree or crash later.",
  help: "Insert each node with rb_link_node() at an empty link, then rb_insert_color(), and erase it once.",
  wrong: "rb_erase(item.node, tree);\nrb_erase(item.node, tree);",
  right: "rb_erase(item.node, tree);\nRB_CLEAR_NODE(item.node);",
  c: {
    wrong: "rb_erase(&item->node, &tree);\nrb_erase(&item->node, &tree);",
    right: "rb_erase(&item->node, &tree);\nRB_CLEAR_NODE(&item->node);",
  },
});
