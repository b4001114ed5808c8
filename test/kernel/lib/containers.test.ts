import { expect, it } from "vitest";
import { Machine } from "../../support/machine.ts";
import { table } from "../../support/table.ts";

/** `n[k]` is an entry whose key is k. */
const ITEMS = `const item = struct({ key: int, node: list_head, hashed: hlist_node, leaf: rb_node, lazy: llist_node });
const n = variable(array(item, 8), [0, 1, 2, 3, 4, 5, 6, 7].map((key) => ({ key })));
const keys = (entries) => "<" + [...entries].map((entry) => entry?.key).join("") + ">";
const owners = (nodes, member) => keys([...nodes].map((node) => node && container_of(node, item, member)));`;

// The orders and the counts of comparisons are those of Linux's lib/sort.c, compiled and run.
table(
  "sorts equal elements into Linux's order",
  `
  sorted(2) ⇒ ab 1
  sorted(3) ⇒ cab 3
  sorted(4) ⇒ cdab 6
  sorted(5) ⇒ cdaeb 9
  sorted(6) ⇒ cfdaeb 12
  sorted(7) ⇒ cfdageb 16
  sorted(8) ⇒ fcdagheb 20
  sorted(13) ⇒ lcifdajmghkeb 47
  sorted(20) ⇒ frlciopsjdmgaqhtkebn 84
  sorted(26) ⇒ ircolufxdsjvypmagqhtwkebzn 126`,
  `function sorted(length) {
    const letters = variable(array(u8, 27), "abcdefghijklmnopqrstuvwxyz".slice(0, length)); let comparisons = 0;
    sort_r(letters, length, 1, (a, b, modulus) => { comparisons++; return a.value % modulus - b.value % modulus; }, null, 3);
    return [string_of(letters), comparisons];
  }`,
);

table(
  "walks and rearranges lists",
  `const a = LIST_HEAD(), b = LIST_HEAD(), of = (head) => keys(list_for_each_entry(head, item, "node"));
  for (const k of [1, 2, 3, 4]) list_add_tail(n[k].node, a);
  [list_for_each, list_for_each_safe, list_for_each_prev, list_for_each_prev_safe].map((each) => owners(each(a), "node")) ⇒ <1234> <1234> <4321> <4321>
  [list_for_each_entry_continue, list_for_each_entry_safe_continue, list_for_each_entry_continue_rcu, list_for_each_entry_continue_reverse].map((each) => { rcu_read_lock(); const all = keys(each(n[2], a, "node")); rcu_read_unlock(); return all; }) ⇒ <34> <34> <34> <1>
  [list_for_each_entry_from, list_for_each_entry_safe_from, list_for_each_entry_from_reverse].map((each) => keys(each(n[2], a, "node"))) ⇒ <234> <234> <21>
  keys(list_for_each_entry_safe_reverse(a, item, "node")) ⇒ <4321>
  keys([list_next_entry(n[2], "node"), list_prev_entry(n[2], "node"), list_next_entry_circular(n[4], a, "node"), list_prev_entry_circular(n[1], a, "node")]) ⇒ <3114>
  [list_is_first(n[1].node, a), list_is_last(n[1].node, a), list_is_head(a, a), list_entry_is_head(list_next_entry(n[4], "node"), a, "node"), list_empty_careful(b), list_is_singular(a)] ⇒ 1 0 1 1 1 0
  list_rotate_left(a); const rotated = of(a); list_rotate_to_front(n[4].node, a);
  [rotated, of(a)] ⇒ <2341> <4123>
  list_replace(n[1].node, n[5].node); list_replace_init(n[2].node, n[6].node); list_cut_before(b, a, n[6].node);
  [of(a), of(b), list_empty(n[2].node)] ⇒ <63> <45> 1
  list_splice_tail(b, a); list_cut_before(b, a, a);
  [of(a), of(b)] ⇒ <> <6345>
  list_add(n[1].node, a); list_splice_init(b, a); list_add(n[2].node, b); list_splice(b, a); list_replace_rcu(n[3].node, n[7].node);
  of(a) ⇒ <267451>
  rcu_read_lock();
  keys([list_first_or_null_rcu(a, item, "node"), list_next_or_null_rcu(a, n[5].node, item, "node"), list_next_or_null_rcu(a, n[1].node, item, "node")]) ⇒ <21>
  rcu_read_unlock();`,
  ITEMS,
);

table(
  "keeps hlists, hash tables and llists",
  `const a = variable(hlist_head), b = HLIST_HEAD(), h = (k) => n[k].hashed; INIT_HLIST_HEAD(a); INIT_HLIST_NODE(h(1));
  [hlist_empty(a), hlist_unhashed(h(1)), hlist_entry_safe(a.first, item, "hashed")] ⇒ 1 1 null
  hlist_add_head(h(1), a); hlist_add_before(h(2), h(1)); hlist_add_behind(h(3), h(2)); hlist_move_list(a, b);
  [hlist_count_nodes(a), owners(hlist_for_each(b), "hashed"), owners(hlist_for_each_safe(b), "hashed"), keys(hlist_for_each_entry(b, item, "hashed"))] ⇒ 0 <231> <231> <231>
  hlist_add_tail_rcu(h(4), b); hlist_add_before_rcu(h(5), h(2)); hlist_add_behind_rcu(h(6), h(4)); hlist_replace_rcu(h(3), h(7)); hlist_del_rcu(h(2)); hlist_del_init_rcu(h(1)); rcu_read_lock();
  [keys(hlist_for_each_entry_rcu(b, item, "hashed")), hlist_unhashed(h(1)), hlist_unhashed(h(2))] ⇒ <5746> 1 0
  for (const entry of hlist_for_each_entry_safe(b, item, "hashed")) hlist_del_init(entry.hashed);
  const t = DECLARE_HASHTABLE(2); hash_init(t); for (const k of [1, 2, 3, 4]) hash_add_rcu(t, h(k), k);
  [hlist_empty(b), HASH_SIZE(t), HASH_BITS(t), keys(hash_for_each_rcu(t, item, "hashed")), keys(hash_for_each_safe(t, item, "hashed"))] ⇒ 1 4 2 <3142> <3142>
  hash_del_rcu(h(1));
  [hash_hashed(h(1)), hash_hashed(h(2)), keys(hash_for_each_possible_rcu(t, item, "hashed", 1)), keys(hash_for_each_possible_safe(t, item, "hashed", 2))] ⇒ 0 1 <> <2>
  rcu_read_unlock(); const l = variable(llist_head); init_llist_head(l); n[1].lazy.next = n[2].lazy;
  [llist_empty(l), llist_add(n[3].lazy, l), llist_add_batch(n[1].lazy, n[2].lazy, l), owners(llist_for_each(l.first), "lazy")] ⇒ 1 1 0 <123>
  [llist_entry(llist_del_first(l), item, "lazy").key, llist_next(n[3].lazy), owners(llist_for_each_safe(l.first), "lazy"), keys(llist_for_each_entry(l.first, item, "lazy"))] ⇒ 1 null <23> <23>`,
  ITEMS,
);

table(
  "keeps red-black trees",
  `const tree = variable(rb_root_cached, {}), root = tree.rb_root, key = (node) => rb_entry_safe(node, item, "leaf")?.key ?? "none";
  rb_link_node(n[4].leaf, null, address_of(root, "rb_node")); rb_insert_color_cached(n[4].leaf, tree, true);
  [5, 2].map((k) => key(rb_add_cached(n[k].leaf, tree, (a, b) => key(a) < key(b)))) ⇒ none 2
  [5, 3].map((k) => key(rb_find_add(n[k].leaf, root, (a, b) => key(a) - key(b)))) ⇒ 5 none
  [rb_first_cached(tree), rb_last(root), rb_prev(n[4].leaf), rb_prev(n[2].leaf), rb_parent(n[3].leaf), rb_parent(n[4].leaf)].map(key) ⇒ 2 5 3 none 2 none
  [rb_first_postorder(root), ...[3, 2, 5, 4].map((k) => rb_next_postorder(n[k].leaf))].map(key) ⇒ 3 2 5 4 none
  rb_replace_node(n[5].leaf, n[6].leaf, root); RB_CLEAR_NODE(n[5].leaf);
  [key(rb_erase_cached(n[2].leaf, tree)), key(rb_first_cached(tree)), key(rb_last(root)), RB_EMPTY_NODE(n[5].leaf), RB_EMPTY_NODE(n[6].leaf)] ⇒ 3 3 6 1 0`,
  ITEMS,
);

table(
  "hands out ids",
  `const a = variable(ida), r = variable(idr), G = GFP_KERNEL, at = variable(int, 2); ida_init(a); idr_init(r);
  [ida_alloc_max(a, 0, G), ida_alloc_max(a, 0, G), ida_alloc_min(a, 5, G), ida_simple_get(a, 5, 6, G), ida_simple_get(a, 5, 0, G)] ⇒ 0 -28 5 -28 6
  ida_simple_remove(a, 5); idr_preload(G); const first = idr_alloc_cyclic(r, n[1], 1, 4, GFP_NOWAIT); idr_preload_end(); idr_remove(r, first);
  [ida_alloc_min(a, 5, G), first, idr_is_empty(r), [2, 3, 4, 5].map((k) => idr_alloc_cyclic(r, n[k], 1, 4, G))] ⇒ 5 1 1 2 3 1 -28
  [idr_replace(r, n[6], 2).key, idr_replace(r, n[6], 9), idr_find(r, 2).key, idr_find(r, 9), idr_remove(r, 2).key, idr_get_next(r, at).key, at.value] ⇒ 2 ERR -2 6 null 6 3 3
  [[...idr_for_each_entry(r)].map(([id, entry]) => id + ":" + entry.key), idr_for_each(r, (id, entry, data) => id === data ? entry.key : 0, 1)] ⇒ 1:4 3:3 4
  idr_destroy(r); idr_init_base(r, 7);
  idr_alloc(r, n[1], 0, 0, G) ⇒ 7
  idr_destroy(r); ida_destroy(a);`,
  ITEMS,
);

table(
  "stores, marks and searches in an xarray",
  `const x = variable(xarray), G = GFP_ATOMIC, v = xa_mk_value, value = (entry) => entry === null ? null : xa_to_value(entry), indices = (all) => [...all].map(([index]) => index); xa_init(x);
  [xa_store_bh(x, 1, v(10), G), value(xa_store_irq(x, 1, v(11), G)), xa_store(x, 5, n[5], G), xa_is_value(xa_load(x, 1)), xa_is_value(xa_load(x, 5))] ⇒ null 10 null 1 0
  [value(xa_cmpxchg(x, 1, v(10), v(12), G)), value(xa_cmpxchg(x, 1, v(11), v(13), G)), value(xa_load(x, 1)), xa_is_err(xa_load(x, 1)), xa_err(xa_load(x, 1))] ⇒ 11 11 13 0 0
  const flags = xa_lock_irqsave(x);
  [__xa_insert(x, 1, v(1), G), __xa_insert(x, 9, v(9), G), __xa_cmpxchg(x, 7, null, v(7), G), value(__xa_erase(x, 7)), irqs_disabled()] ⇒ -16 0 null 7 1
  xa_unlock_irqrestore(x, flags); xa_set_mark(x, 5, XA_MARK_1); xa_set_mark(x, 6, XA_MARK_1); xa_set_mark(x, 9, XA_MARK_1); xa_clear_mark(x, 9, XA_MARK_1);
  [xa_get_mark(x, 5, XA_MARK_1), xa_get_mark(x, 6, XA_MARK_1), xa_marked(x, XA_MARK_1), xa_marked(x, XA_MARK_2), indices(xa_for_each_marked(x, XA_MARK_1))] ⇒ 1 0 1 0 5
  const at = variable(ulong, 1);
  [indices(xa_for_each_range(x, 1, 5)), indices(xa_for_each_start(x, 2)), value(xa_find(x, at, 99, XA_PRESENT)), xa_find_after(x, at, 99, XA_PRESENT).key, at.value, xa_find_after(x, at, 8, XA_PRESENT)] ⇒ 1 5 5 9 13 5 5 null
  [value(xa_erase_bh(x, 1)), xa_erase_irq(x, 5).key, xa_marked(x, XA_MARK_1)] ⇒ 13 5 0
  xa_destroy(x); xa_init_flags(x, XA_FLAGS_ALLOC1); const id = variable(u32), next = variable(u32, 0);
  const cyclic = (allocate, xa) => [allocate(xa, id, v(1), XA_LIMIT(0, 2), next, G), id.value];
  [cyclic(xa_alloc_cyclic, x), cyclic(xa_alloc_cyclic, x), value(xa_erase(x, 1)), cyclic(xa_alloc_cyclic, x), cyclic(xa_alloc_cyclic, x)] ⇒ 0 1 0 2 1 1 1 -16 1
  const y = DEFINE_XARRAY_FLAGS(XA_FLAGS_ALLOC); next.value = 0; xa_lock_bh(y);
  [cyclic(__xa_alloc_cyclic, y), in_softirq()] ⇒ 0 0 1
  xa_unlock_bh(y); xa_lock_irq(y); __xa_erase(y, 0); xa_unlock_irq(y); xa_destroy(x);`,
  ITEMS,
);

table(
  "fills a kfifo under a lock, and over a buffer of the module's",
  `const f = DECLARE_KFIFO_PTR(u8), lock = DEFINE_SPINLOCK(), out = variable(array(u8, 9), ""), room = variable(array(u8, 12)); INIT_KFIFO(f);
  [kfifo_initialized(f), kfifo_init(f, room, 1), kfifo_init(f, room, 12), kfifo_initialized(f), kfifo_size(f), kfifo_is_empty_spinlocked(f, lock)] ⇒ 0 -22 0 1 8 1
  [kfifo_in_locked(f, "abc", 3, lock), kfifo_in_spinlocked(f, "def", 3, lock), kfifo_in_spinlocked_noirqsave(f, "ghi", 3, lock)] ⇒ 3 3 2
  kfifo_skip_count(f, 2);
  [kfifo_out_locked(f, out, 2, lock), kfifo_out_spinlocked_noirqsave(f, out.add(2), 1, lock), string_of(out), kfifo_is_empty_spinlocked_noirqsave(f, lock)] ⇒ 2 1 cde 0
  kfifo_reset_out(f); const records = variable(STRUCT_KFIFO_REC_1(8)), words = variable(STRUCT_KFIFO(u32, 4)); INIT_KFIFO(records); INIT_KFIFO(words);
  [kfifo_len(f), kfifo_recsize(records), kfifo_recsize(words), kfifo_in(records, "abc", 3), kfifo_len(records), kfifo_avail(records), sizeof(words)] ⇒ 0 1 0 3 4 3 40`,
);

table(
  "counts references",
  `const r = variable(refcount_t), m = DEFINE_MUTEX(), s = DEFINE_SPINLOCK(); refcount_set(r, 1); refcount_add(4, r); refcount_dec(r);
  [refcount_add_not_zero(2, r), refcount_inc_not_zero(r), refcount_sub_and_test(4, r), refcount_dec_if_one(r), refcount_dec_not_one(r), refcount_read(r)] ⇒ 1 1 0 0 1 2
  [refcount_dec_and_lock(r, s), refcount_dec_not_one(r), refcount_dec_and_mutex_lock(r, m), mutex_is_locked(m), refcount_inc_not_zero(r), refcount_add_not_zero(2, r)] ⇒ 0 0 1 1 0 0
  mutex_unlock(m); const k = KREF_INIT(1);
  [kref_get_unless_zero(k), kref_put_mutex(k, () => mutex_unlock(m), m), kref_put_lock(k, () => spin_unlock(s), s), kref_get_unless_zero(k)] ⇒ 1 0 1 0`,
);

it.each([
  ["list_add(a, head);", "list_add double add: new=A, prev=H, next=A."],
  [
    "head.prev = head; list_add(b, a);",
    "list_add corruption. next->prev should be prev (A), but was H. (next=H).",
  ],
  ["list_del(b);", "list_del corruption, B->next is NULL"],
  ["list_del(a); list_del(a);", "list_del corruption, A->next is LIST_POISON1 (dead000000000100)"],
  [
    "head.next = b; list_del(a);",
    "list_del corruption. prev->next should be A, but was B. (prev=H)",
  ],
])("logs Linux's headline for %s", (statements, headline) => {
  const machine = new Machine();
  machine.load(`const head = LIST_HEAD(), a = variable(list_head), b = variable(list_head);
    function init() { printk("%px %px %px\\n", head, a, b); list_add(a, head); ${statements} return 0; }`);
  const [H, A, B] = machine.dmesg[0].split(" ");
  expect(machine.dmesg[1]).toBe(headline.replace(/\b[HAB]\b/g, (name) => ({ H, A, B })[name]));
});

table(
  "counts the users of a static key",
  `static_branch_inc(key);
  [static_branch_likely(key), static_key_count(key)] ⇒ 1 2`,
  "const key = DEFINE_STATIC_KEY_TRUE();",
);
