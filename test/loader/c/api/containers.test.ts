import { describe, expect, it } from "vitest";
import { failedChecks } from "../../../support/c.ts";

const HEADERS = ["hashtable", "llist", "rbtree", "klist", "idr", "kfifo", "sort", "bsearch"];
const ITEMS = `
  static struct item {
    int key;
    struct list_head list;
    struct hlist_node hash;
    struct llist_node stack;
    struct rb_node tree;
    struct klist_node counted;
  } items[] = { { 1 }, { 2 }, { 3 } }, *pos, *next;
  static long seen;
  #define EACH for (struct item *it = items; it < items + 3; it++)
  #define NOTE(item) (seen = seen * 10 + (item)->key)
`;

const failures = (declarations, statements) =>
  failedChecks(HEADERS, ITEMS + declarations, statements);

describe("containers in C", () => {
  it("moves runs of a list, and poisons what is deleted", () => {
    const statements = `
      LIST_HEAD(head);
      EACH list_add_tail(&it->list, &head);
      list_bulk_move_tail(&head, &items[0].list, &items[1].list);
      list_for_each_entry(pos, &head, list) NOTE(pos);
      list_for_each_entry_reverse(pos, &head, list) NOTE(pos);
      CHECK(seen == 312213);
      list_del(&items->list);
      CHECK(items->list.next == LIST_POISON1 && items->list.prev == LIST_POISON2);`;
    expect(failures("", statements)).toEqual([]);
  });

  it("leaves both loops of a hash table's walk with one break", () => {
    const statements = `
      struct hlist_node *spare;
      int bucket;
      EACH hash_add_rcu(table, &it->hash, it->key);
      hash_for_each(table, bucket, pos, hash) { seen++; break; }
      CHECK(seen == 1 && HASH_BITS(table) == 4);
      rcu_read_lock();
      hash_for_each_possible_rcu(table, pos, hash, 2) NOTE(pos);
      rcu_read_unlock();
      hash_for_each_safe(table, bucket, spare, pos, hash) hash_del(&pos->hash);
      CHECK(seen == 12 && hash_empty(table));`;
    expect(failures("static DEFINE_HASHTABLE(table, 4);", statements)).toEqual([]);
  });

  it("walks lock-free stacks and trees, and sorts", () => {
    const declarations = `
      static LLIST_HEAD(stack);
      static struct rb_root root = RB_ROOT;
      static bool less(struct rb_node *a, const struct rb_node *b)
      { return rb_entry(a, struct item, tree)->key < rb_entry(b, struct item, tree)->key; }
      static int order(const void *a, const void *b) { return *(int *)a - *(int *)b; }`;
    const statements = `
      struct rb_root_cached cached = RB_ROOT_CACHED;
      int numbers[] = { 30, 10, 20 }, wanted = 30;
      EACH llist_add(&it->stack, &stack);
      llist_for_each_entry_safe(pos, next, llist_del_all(&stack), stack) NOTE(pos);
      EACH rb_add(&it->tree, &root, less);
      rbtree_postorder_for_each_entry_safe(pos, next, &root, tree) NOTE(pos);
      CHECK(seen == 321132 && rb_parent(&items->tree) == root.rb_node && !RB_EMPTY_ROOT(&root));
      RB_CLEAR_NODE(&items->tree);
      CHECK(RB_EMPTY_NODE(&items->tree) && !rb_first_cached(&cached));
      sort(numbers, 3, sizeof(int), order, NULL);
      CHECK(bsearch(&wanted, numbers, 3, sizeof(int), order) == &numbers[2]);`;
    expect(failures(declarations, statements)).toEqual([]);
  });

  it("keeps a klist's deleted node until the walk that stands on it moves", () => {
    const declarations = `
      static int held;
      static void get(struct klist_node *node) { held++; }
      static void put(struct klist_node *node) { held--; }
      static DEFINE_KLIST(list, get, put);
      #define NODE(i) (&items[i].counted)`;
    const statements = `
      struct klist_iter walk;
      klist_add_tail(NODE(1), &list);
      klist_add_before(NODE(0), NODE(1));
      klist_add_behind(NODE(2), NODE(1));
      klist_iter_init_node(&list, &walk, NODE(1));
      klist_del(NODE(1));
      CHECK(held == 3 && klist_node_attached(NODE(1)));
      CHECK(klist_next(&walk) == NODE(2) && held == 2 && !klist_node_attached(NODE(1)));
      CHECK(klist_prev(&walk) == NODE(0));
      klist_iter_exit(&walk);
      klist_remove(NODE(0));
      klist_add_head(NODE(1), &list);
      klist_iter_init(&list, &walk);
      CHECK(klist_next(&walk) == NODE(1) && klist_next(&walk) == NODE(2) && !klist_next(&walk));`;
    expect(failures(declarations, statements)).toEqual([]);
  });

  it("keeps pointers and integers under ids", () => {
    const declarations = `
      static DEFINE_IDR(idr);
      static DEFINE_IDA(ida);
      static DEFINE_XARRAY_ALLOC1(array);
      static int visit(int id, void *item, void *sum) { *(int *)sum += id; return 0; }`;
    const statements = `
      unsigned long index, flags;
      void *entry;
      int sum = 0;
      u32 id;
      EACH idr_alloc(&idr, it, 5, 0, GFP_KERNEL);
      CHECK(!idr_for_each(&idr, visit, &sum) && sum == 18);
      idr_for_each_entry(&idr, pos, id) NOTE((struct item *)idr_remove(&idr, id));
      CHECK(seen == 123 && ida_simple_get(&ida, 4, 0, GFP_KERNEL) == 4);
      ida_destroy(&ida);
      CHECK(!xa_alloc(&array, &id, items, xa_limit_16b, GFP_KERNEL) && id == 1);
      CHECK(xa_alloc(&array, &id, items, XA_LIMIT(1, 1), GFP_KERNEL) == -EBUSY);
      CHECK(!xa_err(xa_store(&array, ULONG_MAX, xa_mk_value(1UL << 60), GFP_KERNEL)));
      xa_for_each_start(&array, index, entry, 2) sum = xa_to_value(entry) >> 58;
      CHECK(sum == 4 && index == ULONG_MAX && !xa_is_value(xa_load(&array, 1)));
      xa_lock_irqsave(&array, flags);
      CHECK(irqs_disabled() && xa_is_value(__xa_erase(&array, ULONG_MAX)));
      xa_unlock_irqrestore(&array, flags);
      xa_destroy(&array);`;
    expect(failures(declarations, statements)).toEqual([]);
  });

  it("queues structs, pointers and records", () => {
    const declarations = `
      struct event { char kind; long at; };
      static DEFINE_KFIFO(events, struct event, 2);
      static DEFINE_SPINLOCK(lock);
      static struct { int before; DECLARE_KFIFO(queue, struct item *, 4); } device;`;
    const statements = `
      struct event event = { 'a', 1L << 60 }, got;
      struct kfifo_rec_ptr_2 records;
      DECLARE_KFIFO_PTR(words, u16);
      char text[8];
      u16 word;
      CHECK(kfifo_put(&events, event) && kfifo_put(&events, event) && !kfifo_put(&events, event));
      CHECK(kfifo_get(&events, &got) && got.at == event.at && events.kfifo.out == 1);
      INIT_KFIFO(device.queue);
      EACH kfifo_in_spinlocked(&device.queue, &it, 1, &lock);
      while (kfifo_get(&device.queue, &pos)) NOTE(pos);
      CHECK(seen == 123 && kfifo_is_empty_spinlocked(&device.queue, &lock));
      CHECK(!kfifo_alloc(&records, 16, GFP_KERNEL) && kfifo_in(&records, "one", 4) == 4);
      CHECK(kfifo_len(&records) == 6 && kfifo_out(&records, text, 8) == 4 && !strcmp(text, "one"));
      kfifo_free(&records);
      CHECK(!kfifo_init(&words, text, 8) && kfifo_size(&words) == 4 && kfifo_put(&words, 0x10005));
      CHECK(kfifo_peek(&words, &word) && word == 5 && kfifo_avail(&words) == 3);`;
    expect(failures(declarations, statements)).toEqual([]);
  });
});
