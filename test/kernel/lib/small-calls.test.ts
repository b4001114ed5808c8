import { expect } from "vitest";
import { table } from "../../support/table.ts";

table(
  "combines and searches bitmaps",
  `const a = DECLARE_BITMAP(70), b = DECLARE_BITMAP(70), both = DECLARE_BITMAP(70); bitmap_zero(a, 70); bitmap_zero(b, 70); bitmap_set(a, 0, 65); set_bit(66, b); bitmap_or(both, a, b, 70);
  [formatted("%*pbl", 70, both), bitmap_intersects(a, b, 70), bitmap_intersects(both, b, 70), bitmap_intersects(both, b, 66)] ⇒ 0-64,66 0 1 0
  [find_first_zero_bit(a, 70), find_first_zero_bit(a, 10), find_first_zero_bit(b, 70)] ⇒ 65 10 0
  [test_and_clear_bit(66, b), test_and_clear_bit(66, b), test_and_change_bit(3, b), test_and_change_bit(3, b), test_bit(3, b)] ⇒ 1 0 0 1 0`,
);

table(
  "measures, searches and moves text",
  `[strnlen("abc", 2), strnlen("abc", 9), string_of(strpbrk("a=b,c", ",=")), strpbrk("abc", "xy"), string_of(skip_spaces(" \\t\\nx y"))] ⇒ 2 3 =b,c null x y
  const text = kstrdup("abcdef", GFP_KERNEL);
  [string_of(memmove(text.add(1), text, 4)), string_of(memmove(text, text.add(2), 3))] ⇒ abcdf bcdcdf
  kfree(text);`,
);

table(
  "tells an empty container from one with an entry",
  `const item = struct({ id: int, link: list_head, hashed: hlist_node, node: rb_node }), a = variable(item, { id: 1 }), b = variable(item, { id: 2 });
  const head = LIST_HEAD(), root = variable(rb_root, {}), buckets = DEFINE_HASHTABLE(3), numbers = DEFINE_IDA();
  [list_first_entry_or_null(head, item, "link"), RB_EMPTY_ROOT(root), ida_is_empty(numbers)] ⇒ null 1 1
  list_add(a.link, head); rb_link_node(a.node, null, address_of(root, "rb_node")); rb_insert_color(a.node, root); ida_alloc(numbers, GFP_KERNEL);
  [list_first_entry_or_null(head, item, "link").id, RB_EMPTY_ROOT(root), ida_is_empty(numbers)] ⇒ 1 0 0
  const last = variable(rb_node);
  for (const [node, parent] of [[b.node, a.node], [last, b.node]]) { rb_link_node(node, parent, address_of(parent, "rb_right")); rb_insert_color(node, root); }
  [rb_entry(root.rb_node, item, "node").id, b.node.rb_left === a.node] ⇒ 2 1
  hash_add(buckets, a.hashed, 1); hash_add(buckets, b.hashed, 2);
  [...hash_for_each(buckets, item, "hashed")].map(({ id }) => id) ⇒ 1 2
  ida_destroy(numbers);`,
);

table(
  "allocates from 1 in an xarray, and inserts only where nothing is",
  `const xa = DEFINE_XARRAY_ALLOC1(), id = variable(u32), entry = xa_mk_value(5);
  [xa_empty(xa), xa_alloc(xa, id, entry, XA_LIMIT(0, 2), GFP_KERNEL), id.value, xa_empty(xa)] ⇒ 1 0 1 0
  [xa_insert(xa, 1, entry, GFP_KERNEL), xa_insert(xa, 2, entry, GFP_KERNEL), xa_alloc(xa, id, entry, XA_LIMIT(0, 2), GFP_KERNEL)] ⇒ -16 0 -16
  xa_destroy(xa);`,
);

table(
  "counts references and static keys",
  `const count = REFCOUNT_INIT(1), key = DEFINE_STATIC_KEY_FALSE(); refcount_inc(count);
  [refcount_read(count), refcount_dec_and_test(count), refcount_dec_and_test(count), static_key_enabled(key)] ⇒ 2 0 1 0
  static_branch_enable(key);
  static_key_enabled(key) ⇒ 1`,
);

table(
  "moves a kfifo's bytes to and from user space",
  `const lock = DEFINE_SPINLOCK(), out = variable(array(u8, 4));
  [kfifo_is_empty(fifo), kfifo_is_full(fifo), kfifo_in(fifo, "abcde", 5), kfifo_is_empty(fifo), kfifo_is_full(fifo)] ⇒ 1 0 4 0 1
  [kfifo_out_spinlocked(fifo, out, 3, lock), formatted("%.3s", out), kfifo_peek_len(fifo)] ⇒ 3 abc 1
  proc_create("fifo", 0o666, null, { proc_read: (_file, buf, count) => kfifo_to_user(fifo, buf, count, copied) || copied.value, proc_write: (_file, buf, count) => kfifo_from_user(fifo, buf, count, copied) || copied.value });`,
  'const fifo = DEFINE_KFIFO(u8, 4), copied = variable(uint); function exit() { remove_proc_entry("fifo", null); }',
  (machine) => {
    expect(machine.write("/proc/fifo", "vwxyz")).toBe(3);
    expect([machine.read("/proc/fifo", 3), machine.cat("/proc/fifo")]).toEqual(["dvw", "x"]);
  },
);
