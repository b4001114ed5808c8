import fc from "fast-check";
import { expect, it } from "vitest";
import { bootKernel } from "../../../src/kernel/boot.ts";
import { BuddyAllocator } from "../../../src/kernel/mm/buddy.ts";
import { kmod as k } from "../../support/called-exports.ts";

const SEEDED = { seed: 4, numRuns: 60 };
const QUIET = k.GFP_KERNEL | k.__GFP_NOWARN;

function inKernel(memory, work) {
  const kernel = bootKernel({ memory });
  kernel.enter(work);
  expect([...kernel.findings.values()]).toEqual([]);
}

it("hands out aligned, disjoint runs, fails only when none is free, and joins them again", () => {
  const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(10), fc.nat()), {
    size: "large",
    maxLength: 200,
  });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2500 }), steps, (pages, list) => {
      const buddy = new BuddyAllocator(pages);
      const [atBoot, end] = [buddy.freeRuns(), buddy.firstPfn + pages];
      const used = new Uint8Array(end + 1024).fill(1).fill(0, buddy.firstPfn, end);
      const isFree = (pfn, order) => !used.subarray(pfn, pfn + 2 ** order).includes(1);
      const live = [];
      for (const [frees, order, pick] of list) {
        if (frees && live.length > 0) {
          const [[pfn, size]] = live.splice(pick % live.length, 1);
          buddy.free(pfn, size);
          used.fill(0, pfn, pfn + 2 ** size);
          continue;
        }
        const pfn = buddy.allocate(order);
        if (pfn < 0) {
          const starts = Array.from({ length: (end >> order) + 1 }, (_, i) => i << order);
          expect(starts.some((start) => isFree(start, order))).toBe(false);
          continue;
        }
        expect([pfn % 2 ** order, isFree(pfn, order)]).toEqual([0, true]);
        used.fill(1, pfn, pfn + 2 ** order);
        live.push([pfn, order]);
      }
      for (const [pfn, order] of live) buddy.free(pfn, order);
      expect(buddy.freeRuns()).toEqual(atBoot);
    }),
    SEEDED,
  );
});

it("keeps each allocation aligned, intact and counted through kmalloc, krealloc and kvmalloc", () => {
  const size = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 70_000 }));
  const step = fc.tuple(fc.constantFrom("kmalloc", "kvmalloc", "resize", "free"), size, fc.nat(11));
  fc.assert(
    fc.property(fc.array(step, { size: "large", maxLength: 150 }), (steps) =>
      inKernel(400_000, () => {
        const model = new Map();
        for (const [action, bytes, slot] of steps) {
          const old = model.get(slot);
          const mark = slot + 1;
          if (old) expect(k.memchr_inv(old.pointer, mark, old.bytes)).toBeNull();
          let pointer = null;
          if (action === "resize" && old) {
            const resize = k.is_vmalloc_addr(old.pointer) ? k.kvrealloc : k.krealloc;
            pointer = resize(old.pointer, bytes, QUIET);
            if (pointer) expect(k.memchr_inv(pointer, mark, Math.min(bytes, old.bytes))).toBeNull();
          } else {
            k.kvfree(old?.pointer);
            model.delete(slot);
            if (action !== "free")
              pointer = (action === "kvmalloc" ? k.kvmalloc : k.kmalloc)(bytes, QUIET);
            if (pointer) expect(k.ptr_to_ulong(pointer) % Math.min(bytes & -bytes, 4096)).toBe(0);
          }
          if (!pointer) continue;
          k.memset(pointer, mark, bytes);
          model.set(slot, { pointer, bytes });
        }
        const total = [...model.values()].reduce((sum, { bytes }) => sum + bytes, 0);
        expect([k.mem_stat("live.objects"), k.mem_stat("live.requested")]).toEqual([
          model.size,
          total,
        ]);
        for (const { pointer } of model.values()) k.kvfree(pointer);
        expect(
          k.vmalloc(k.mem_stat("memory.total") - k.mem_stat("memory.reserved")),
        ).not.toBeNull();
      }),
    ),
    { ...SEEDED, numRuns: 12 },
  );
});

it("holds a Vec to an array, also when it cannot grow", () => {
  const step = fc.tuple(
    fc.constantFrom("push", "push", "pop", "remove", "reserve", "extend"),
    fc.nat(60_000),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(k.KVec, k.VVec, k.KVVec),
      fc.array(step, { size: "medium" }),
      (kind, steps) =>
        inKernel(200_000, () => {
          const [vector, model] = [kind.new(k.u32), []];
          for (const [action, value] of steps) {
            if (action === "push" && vector.push(value, QUIET) === 0) model.push(value);
            if (action === "extend" && vector.extend_from_slice([value, 1], QUIET) === 0)
              model.push(value, 1);
            if (action === "pop") expect(vector.pop()).toBe(model.pop());
            if (action === "reserve") {
              const error = vector.reserve(value, QUIET);
              expect(error).toBe(vector.capacity >= model.length + value ? 0 : -k.ENOMEM);
            }
            if (action === "remove" && model.length > 0) {
              expect([vector.remove(value % model.length)]).toEqual(
                model.splice(value % model.length, 1),
              );
            }
            expect([...vector]).toEqual(model);
          }
          vector.drop();
          expect(k.mem_stat("live.objects")).toBe(0);
        }),
    ),
    SEEDED,
  );
});

it("stores integers in either byte order at any offset as a DataView does", () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 64n - 1n), fc.nat(7), (value, offset) =>
      inKernel(1 << 20, () => {
        const at = k.kzalloc(16, QUIET).add(offset);
        const view = new DataView(new ArrayBuffer(8));
        view.setBigUint64(0, value);
        k.put_unaligned_be64(value, at);
        expect([
          k.get_unaligned_le64(at),
          k.get_unaligned_be32(at),
          k.get_unaligned_le16(at),
          at[0],
        ]).toEqual([
          view.getBigUint64(0, true),
          view.getUint32(0),
          view.getUint16(0, true),
          view.getUint8(0),
        ]);
        expect(k.swab64(value)).toBe(view.getBigUint64(0, true));
      }),
    ),
    SEEDED,
  );
});
