// Each container runs seeded sequences of operations, and must agree with a plain array or set.

import fc from "fast-check";
import { expect, it } from "vitest";
import { bootKernel } from "../../../src/kernel/boot.ts";
import { kmod as k } from "../../support/called-exports.ts";

const steps = fc.array(fc.tuple(fc.nat(5), fc.nat(40), fc.nat(40)), {
  minLength: 40,
  maxLength: 120,
});
const ascending = (a, b) => a - b;

/** `scenario` sets a container up, and returns what takes each step and checks it. */
function holds(name, scenario) {
  it(name, () => {
    const run = (operations) => {
      const kernel = bootKernel();
      kernel.enter(() => {
        const step = scenario();
        for (const operation of operations) step(...operation);
      });
      expect([...kernel.findings.values()]).toEqual([]);
    };
    fc.assert(fc.property(steps, run), { seed: 7, numRuns: 20 });
  });
}

const item = k.struct({ key: k.int, node: k.list_head, hashed: k.hlist_node, leaf: k.rb_node });
const make = (key) => k.variable(item, { key });
const keys = (entries) => Array.from(entries, (entry: any) => entry.key);

holds("keeps a list in the order of an array", () => {
  const head = k.LIST_HEAD();
  let model = [];
  let made = 0;
  return (verb, a, b) => {
    const [i, j] = [a % model.length, b % model.length];
    if (verb < 2 || model.length === 0) {
      const entry = make(made++);
      (verb === 0 ? k.list_add : k.list_add_tail)(entry.node, head);
      model = verb === 0 ? [entry, ...model] : [...model, entry];
    } else if (verb === 2) k.list_del(model.splice(i, 1)[0].node);
    else if (verb === 3 && i !== j) {
      k.list_swap(model[i].node, model[j].node);
      [model[i], model[j]] = [model[j], model[i]];
    } else if (verb === 4) {
      const front = k.LIST_HEAD();
      k.list_cut_position(front, head, model[i].node);
      k.list_splice_tail_init(front, head);
      model = [...model.slice(i + 1), ...model.slice(0, i + 1)];
    } else {
      const rank = (node) => k.list_entry(node, item, "node").key % 3;
      k.list_sort(null, head, (_, x, y) => rank(x) - rank(y));
      model.sort((x, y) => rank(x.node) - rank(y.node));
    }
    expect(keys(k.list_for_each_entry(head, item, "node"))).toEqual(keys(model));
    expect(keys(k.list_for_each_entry_reverse(head, item, "node")).reverse()).toEqual(keys(model));
  };
});

/** Checks the red-black rules, and gives how many black nodes each path down has. */
function blackHeight(node, mayBeRed) {
  if (!node) return 0;
  const { black } = node.__rb_parent_color;
  const left = blackHeight(node.rb_left, black);
  if (!(black || mayBeRed) || left !== blackHeight(node.rb_right, black))
    throw new Error("unbalanced");
  return left + Number(black);
}

holds("keeps a tree sorted and balanced, and a hash table complete", () => {
  const tree = k.variable(k.rb_root, {});
  const table = k.DEFINE_HASHTABLE(2);
  const model = new Set();
  const keyOf = (node) => k.rb_entry(node, item, "leaf").key;
  return (_verb, key) => {
    const found = k.rb_find(key, tree, (wanted, node) => wanted - keyOf(node));
    expect(found !== null).toBe(model.has(key));
    expect(keys(k.hash_for_each_possible(table, item, "hashed", key)).includes(key)).toBe(
      model.has(key),
    );
    if (model.delete(key)) {
      k.rb_erase(found, tree);
      k.hash_del(k.rb_entry(found, item, "leaf").hashed);
    } else {
      const entry = make(key);
      k.rb_add(entry.leaf, tree, (a, b) => keyOf(a) < keyOf(b));
      k.hash_add(table, entry.hashed, key);
      model.add(key);
    }
    const walked = [];
    for (let node = k.rb_first(tree); node; node = k.rb_next(node)) walked.push(keyOf(node));
    expect(walked).toEqual([...model].sort(ascending));
    expect(
      keys(k.rbtree_postorder_for_each_entry_safe(tree, item, "leaf")).sort(ascending),
    ).toEqual(walked);
    expect(2 ** blackHeight(tree.rb_node, false) - 1).toBeLessThanOrEqual(model.size);
  };
});

holds("queues elements and records as arrays do", () => {
  const words = k.DEFINE_KFIFO(k.u16, 16);
  const records = k.variable(k.STRUCT_KFIFO_REC_2(32));
  k.INIT_KFIFO(records);
  // The counters wrap around during the run.
  for (const fifo of [words, records]) Object.assign(fifo, { in: -20, out: -20 });
  const [wordModel, recordModel] = [[], []];
  return (verb, a, b) => {
    const data = Array.from({ length: a % 12 }, (_, i) => b + i);
    const wide = k.variable(k.array(k.u16, 12), data);
    const narrow = k.variable(k.array(k.u8, 12), data);
    if (verb === 0) {
      expect(k.kfifo_put(words, b)).toBe(Number(wordModel.length < 16));
      if (wordModel.length < 16) wordModel.push(b);
    } else if (verb < 4) {
      const taken = data.slice(0, 16 - wordModel.length);
      wordModel.push(...taken);
      expect(k.kfifo_in(words, wide, data.length)).toBe(taken.length);
      const fits = recordModel.flat().length + 2 * recordModel.length + data.length + 2 <= 32;
      if (fits) recordModel.push(data);
      expect(k.kfifo_in(records, narrow, data.length)).toBe(fits ? data.length : 0);
    } else {
      const counts = [
        k.kfifo_out(words, wide, data.length),
        k.kfifo_out(records, narrow, data.length),
      ];
      expect([...wide].slice(0, counts[0])).toEqual(wordModel.splice(0, data.length));
      expect([...narrow].slice(0, counts[1])).toEqual(
        (recordModel.shift() ?? []).slice(0, data.length),
      );
    }
    expect(k.kfifo_len(words)).toBe(wordModel.length);
  };
});

holds("hands out the lowest free number from an IDA, an IDR and an xarray", () => {
  const [numbers, pointers, array] = [k.DEFINE_IDA(), k.DEFINE_IDR(), k.DEFINE_XARRAY_ALLOC()];
  const id = k.variable(k.u32);
  const model = new Set();
  return (verb, low) => {
    if (verb === 0 && model.delete(low)) {
      k.ida_free(numbers, low);
      expect([k.idr_remove(pointers, low).key, k.xa_erase(array, low).key]).toEqual([low, low]);
    } else {
      const free = [0, 1, 2].map((i) => low + i).find((number) => !model.has(number));
      if (free !== undefined) model.add(free);
      expect(k.ida_alloc_range(numbers, low, low + 2, k.GFP_ATOMIC)).toBe(free ?? -k.ENOSPC);
      expect(k.idr_alloc(pointers, { key: free }, low, low + 3, k.GFP_ATOMIC)).toBe(
        free ?? -k.ENOSPC,
      );
      const error = k.__xa_alloc(array, id, { key: free }, k.XA_LIMIT(low, low + 2), k.GFP_ATOMIC);
      expect(error || id.value).toBe(free ?? -k.EBUSY);
    }
    expect(Array.from(k.xa_for_each(array), ([index]) => index)).toEqual(
      [...model].sort(ascending),
    );
  };
});

holds("sets and searches a bitmap as an array of flags", () => {
  const map = k.DECLARE_BITMAP(150);
  k.bitmap_zero(map, 150);
  const model = Array(150).fill("0");
  return (verb, a, count) => {
    const start = Math.floor(a * 2.7);
    (verb % 2 ? k.bitmap_set : k.bitmap_clear)(map, start, count);
    model.fill(`${verb % 2}`, start, start + count);
    const set = model.flatMap((flag, bit) => (flag === "1" ? [bit] : []));
    expect([...k.for_each_set_bit(map, 150)]).toEqual(set);
    expect([k.bitmap_weight(map, 150), k.find_last_bit(map, 150)]).toEqual([
      set.length,
      set.at(-1) ?? 150,
    ]);
    const area = k.bitmap_find_next_zero_area(map, 150, 0, a + 1, 0);
    const aligned = model.findIndex(
      (_, bit) => bit % 8 === 0 && model.join("").startsWith("000", bit),
    );
    expect(Math.min(k.bitmap_find_next_zero_area(map, 150, 0, 3, 7), 150)).toBe(
      aligned < 0 ? 150 : aligned,
    );
    expect(area > 150 ? -1 : area).toBe(model.join("").indexOf("0".repeat(a + 1)));
  };
});

holds("sorts and searches an array", () => {
  const model = [];
  const compare = (a, b) => a.value - b.value;
  return (_verb, value, wanted) => {
    if (model.push(value) > 12) model.splice(0, wanted);
    const values = k.variable(k.array(k.int, model.length), model);
    k.sort(values, model.length, 4, compare, null);
    expect([...values]).toEqual(model.toSorted(ascending));
    const found = k.bsearch({ value: wanted }, values, model.length, 4, compare);
    expect(found?.value).toBe(model.find((held) => held === wanted));
  };
});
