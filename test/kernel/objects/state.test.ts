import { describe, expect, it } from "vitest";
import * as k from "../../../src/index.ts";
import { bootKernel } from "../../../src/kernel/boot.ts";
import { Block } from "../../../src/kernel/data/block.ts";
import { pointerTo } from "../../../src/kernel/data/pointer.ts";
import { hidden } from "../../../src/kernel/data/reference.ts";
import { attached, peekState, setState } from "../../../src/kernel/objects/state.ts";

const inKernel = (work) => () => bootKernel().enter(work);

describe.each([
  ["hidden", hidden, { bytes: 8, afterMemset: null }],
  ["attached", attached, { bytes: 0, afterMemset: "first" }],
])("state that is %s", (_, kind, { bytes, afterMemset }) => {
  const inner = k.struct({ id: k.u64, $state: kind() });
  const outer = k.struct({ pad: k.u64, first: inner, second: inner });
  const allocate = () => k.cast(outer, k.kzalloc(outer.size, k.GFP_KERNEL));

  it(`takes ${bytes} bytes`, () => expect(inner.size).toBe(8 + bytes));

  it(
    "is found through any pointer to an embedded struct, and through no other",
    inKernel(() => {
      const object = allocate();
      expect(Object.is(object.first, object.first)).toBe(false);
      setState(object.first, "first");
      expect([peekState(object.first), peekState(object.second)]).toEqual(["first", null]);
      setState(object.first, null);
      expect(peekState(object.first)).toBe(null);
    }),
  );

  it(
    `is ${afterMemset ? "kept" : "cleared"} by a memset`,
    inKernel(() => {
      const object = allocate();
      setState(object.first, "first");
      k.memset(object, 0, outer.size);
      expect(peekState(object.first)).toBe(afterMemset);
    }),
  );

  it(
    "can be set in read-only memory",
    inKernel(() => {
      const table = pointerTo(inner, new Block("literal", 0x1000, inner.size));
      setState(table, "set");
      expect(peekState(table)).toBe("set");
    }),
  );
});

it.each([
  ["a literal", { name: "table" }],
  ["a frozen literal", Object.freeze({ name: "table" })],
])("sets and clears the state of %s, and gives a copy none", (_, table) => {
  expect(peekState(table)).toBe(null);
  setState(table, "set");
  expect([peekState(table), peekState({ ...table })]).toEqual(["set", null]);
  setState(table, null);
  expect(peekState(table)).toBe(null);
});
