import { setImmediate } from "node:timers/promises";
import { expect, it } from "vitest";
import { runInPool } from "../../src/cli/worker-pool.ts";

it("keeps results in order, and gives each slot one item at a time", async () => {
  const busy = new Set();
  const slots = [];
  const heard = [];
  const { signal } = new AbortController();
  const options = { size: 2, signal, finished: ({ turns }) => heard.push(turns) };
  const results = await runInPool([9, 1, 2], options, async (turns, index, slot) => {
    expect(busy.has(slot)).toBe(false);
    busy.add(slot);
    slots[index] = slot;
    for (let turn = 0; turn < turns; turn++) await setImmediate();
    busy.delete(slot);
    return { turns };
  });
  expect(results).toEqual([{ turns: 9 }, { turns: 1 }, { turns: 2 }]);
  expect(heard).toEqual([9, 1, 2]);
  expect(slots).toEqual([0, 1, 1]);
});

it("starts nothing and reports nothing once it is aborted", async () => {
  const controller = new AbortController();
  const started = [];
  const heard = [];
  const options = { size: 1, signal: controller.signal, finished: ({ item }) => heard.push(item) };
  await runInPool(["a", "b", "c"], options, async (item) => {
    started.push(item);
    if (item === "b") controller.abort();
    return { item };
  });
  expect([started, heard]).toEqual([["a", "b"], ["a"]]);
});
