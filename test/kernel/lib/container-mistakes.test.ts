import { describe, expect, it } from "vitest";
import { Machine } from "../../support/machine.ts";
import { ITEM, logOf, runInit } from "../../support/script.ts";

const top = `${ITEM} const head = LIST_HEAD(), tree = RB_ROOT, numbers = DEFINE_IDA(), map = DEFINE_XARRAY();`;
const TWO =
  "const a = make(1), b = make(2); list_add_tail(a.node, head); list_add_tail(b.node, head);\n";
const LOOP = 'for (const e of list_for_each_entry(head, item, "node"))';

describe("mistakes", () => {
  it.each([
    ["deleting in a plain loop", `${LOOP}\nlist_del(e.node);`, "list-corruption", [2, 3]],
    [
      "freeing in a plain loop",
      `${LOOP}\n{ list_del(e.node); kfree(e); }`,
      "use-after-free",
      [2, 3, 1],
    ],
    [
      "freeing an entry that is still listed",
      `kfree(b);\nlist_del(a.node);`,
      "use-after-free",
      [3, 2, 1],
    ],
    ["deleting twice", "list_del(a.node);\nlist_del(a.node);", "list-corruption", [3, 2]],
    ["adding twice", "list_add_tail(b.node, head);", "list-corruption", [2]],
    [
      "a head that was never set up",
      "list_add(make(3).node, make(4).node);",
      "list-corruption",
      [2],
    ],
    [
      "the first entry of an empty list",
      'const e = list_first_entry(LIST_HEAD(), item, "node");\ne.key;',
      "wild-pointer",
      [3, 2],
    ],
    [
      "deleting from an hlist twice",
      "hlist_add_head(a.hashed, HLIST_HEAD()); hlist_del(a.hashed);\nhlist_del(a.hashed);",
      "list-corruption",
      [3, 2],
    ],
    ["erasing a node that is in no tree", "rb_erase(a.leaf, tree);", "rbtree-corruption", [2]],
    [
      "freeing a number twice",
      "ida_free(numbers, ida_alloc(numbers, GFP_KERNEL));\nida_free(numbers, 0);",
      "id-not-allocated",
      [3],
    ],
    [
      "counting a list that runs in a circle",
      "INIT_LIST_HEAD(b.node);\nlist_count_nodes(head);",
      "list-corruption",
      [3],
    ],
    [
      "inserting a node below itself",
      "rb_add(a.leaf, tree, () => true);\nrb_add(a.leaf, tree, () => true);",
      "rbtree-corruption",
      [3],
    ],
    ["a get on a count of zero", "kref_get(a.ref);", "refcount-underflow", [2]],
    [
      "one put too many",
      "kref_init(a.ref); kref_put(a.ref, () => {});\nkref_put(a.ref, () => {});",
      "refcount-underflow",
      [3, 2],
    ],
    ["a kfifo with no buffer", "kfifo_put(variable(kfifo, {}), 1);", "uninitialized-kfifo", [2, 2]],
    ["skipping in an empty kfifo", "kfifo_skip(DEFINE_KFIFO(u8, 4));", "kfifo-underflow", [2]],
  ])("names the lines of %s", (_, statements, kind, lines) => {
    const { findings } = runInit(TWO + statements, { top });
    expect(findings.map((found) => [found.kind, found.sites.map(({ line }) => line)])).toEqual([
      [kind, lines],
    ]);
  });

  it("names what is left in an IDA and an xarray at unload", () => {
    const machine = runInit(
      "for (const _ of [0, 1]) ida_alloc(numbers, GFP_KERNEL);\nxa_store(map, 9, xa_mk_value(1), GFP_KERNEL);",
      { top },
    );
    machine.rmmod();
    expect(machine.found.sort()).toEqual(["memory-leak:1", "memory-leak:2"]);
    expect(machine.findings.map(({ message }) => message)).toContain(
      '2 entries (0, 1) of IDA "numbers" outlived module test',
    );
  });

  it("reports xa_store with GFP_KERNEL under a spinlock, but not __xa_store under its own", () => {
    const machine = runInit(
      "xa_lock(map); __xa_store(map, 1, {}, GFP_KERNEL); xa_unlock(map);\nconst l = DEFINE_SPINLOCK(); spin_lock(l); xa_store(map, 2, {}, GFP_KERNEL); spin_unlock(l);",
      { top },
    );
    expect(machine.found).toEqual(["sleep-in-atomic:2"]);
  });
});

it("gives an llist back in the order of adding, once reversed", () => {
  const statements = `const pending = LLIST_HEAD(); for (const key of [1, 2, 3]) llist_add(make(key).lazy, pending);
    for (const e of llist_for_each_entry_safe(llist_reverse_order(llist_del_all(pending)), item, "lazy")) { pr_info("%d\\n", e.key); kfree(e); }`;
  expect(logOf(statements, { top })).toEqual(["1", "2", "3"]);
});

it("lets a long list be counted, and a loop meet an entry again", () => {
  const statements = `for (let key = 0; key < 300; key++) list_add_tail(make(key).node, head);
    let turns = 0;
    for (const e of list_for_each_entry_safe(head, item, "node")) { if (++turns === 2000) break; list_move_tail(e.node, head); }
    pr_info("%d %d\\n", turns, list_count_nodes(head));`;
  expect(logOf(statements, { top })).toEqual(["2000 300"]);
});

it("declares a fifo, a bitmap and a hash table as fields", () => {
  const statements = `const device = variable(struct({ fifo: DECLARE_KFIFO(u16, 4), map: DECLARE_BITMAP(65), table: DECLARE_HASHTABLE(1) }), {});
    INIT_KFIFO(device.fifo); kfifo_put(device.fifo, 1); set_bit(64, device.map);
    pr_info("%zu %u %d %d\\n", sizeof(device), kfifo_avail(device.fifo), test_bit(64, device.map), hash_empty(device.table));`;
  expect(logOf(statements)).toEqual(["64 3 1 1"]);
});

describe("under the race detector", () => {
  function kindsOf(shared, first, second, seed) {
    const machine = new Machine({ races: true, seed });
    machine.load(`${shared}
      const turns = (work) => () => { for (let i = 0; i < 20; i++) { work(i); cond_resched(); } return 0; };
      function init() { kthread_run(turns((i) => { ${first} }), null, "a"); kthread_run(turns((i) => { ${second} }), null, "b"); return 0; }`);
    machine.sleep(10);
    return [...new Set(machine.findings.map(({ kind }) => kind))];
  }
  const FIFO = "const fifo = DEFINE_KFIFO(int, 4), got = variable(int);";
  const BIT_LOCK = "if (!test_and_set_bit_lock(0, busy)) { n++; clear_bit_unlock(0, busy); }";
  const IDR = "idr_remove(ids, idr_alloc(ids, {}, 0, 0, GFP_KERNEL));";

  it.each([
    [
      "one reader and one writer of a kfifo",
      FIFO,
      "kfifo_put(fifo, i);",
      "kfifo_get(fifo, got);",
      [],
    ],
    ["two writers of a kfifo", FIFO, "kfifo_put(fifo, i);", "kfifo_put(fifo, -i);", ["data-race"]],
    ["a bit as a lock", "const busy = variable(ulong); let n = 0;", BIT_LOCK, BIT_LOCK, []],
    [
      "bits that are not atomic",
      "const map = variable(ulong);",
      "__set_bit(0, map);",
      "__set_bit(1, map);",
      ["data-race"],
    ],
    [
      "an entry published in an xarray",
      "const map = DEFINE_XARRAY();",
      "const e = {}; e.n = i; xa_store(map, 0, e, GFP_KERNEL);",
      "xa_load(map, 0)?.n;",
      [],
    ],
    ["an IDR with no lock", "const ids = DEFINE_IDR();", IDR, IDR, ["data-race"]],
  ])("judges %s", (_, shared, first, second, kinds) => {
    for (const seed of [1, 2, 3]) expect(kindsOf(shared, first, second, seed)).toEqual(kinds);
  });
});
