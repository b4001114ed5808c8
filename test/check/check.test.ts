import { expect, it } from "vitest";
import { check } from "../../src/check/check.ts";
import { moduleText } from "../support/machine.ts";
import { checkFile, device, kindsIn, sourcesOf } from "./support.ts";

it("gives the same result for the same seed, whatever ran before, and varies with the seed", () => {
  const run = (seed) => checkFile("fixtures/bugs/lost_wakeup.ts", { seed, steps: 1500 });
  const [first, other, again] = [run(1), run(2), run(1)];
  expect(again).toEqual(first);
  expect(other.coverage).not.toEqual(first.coverage);
});

it("shrinks a finding to the shortest write that shows it", () => {
  const [{ steps }] = checkFile("fixtures/bugs/write_overflow.ts", { steps: 300 }).findings;
  expect(steps.slice(1)).toEqual([`kmod write -n /dev/write_overflow ${"a".repeat(33)}`]);
});

it("tells lines that never ran from branches that were never taken", () => {
  const methods = `write(f, b, n) {
    if (n < 0) {
      pr_err("negative");
      return -EINVAL;
    }
    return n > 2 ** 40 ? -E2BIG : n;
  }`;
  const [coverage] = check(device(methods), { steps: 200 }).coverage;
  expect(coverage).toMatchObject({ unreached: [[4, 5]], partlyReached: [7] });
});

it("leaves alone a parameter that was given, and writes to the others", () => {
  const sources = sourcesOf(`const slot = module_param(uint, 0, 0o644);
    const table = variable(array(u8, 4));
    const fops = { owner: THIS_MODULE, read: () => table[READ_ONCE(slot.value)] };
    const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "test", fops });
    export default defineModule({ name: "test", license: "GPL", params: { slot }, ...module_misc_device(misc) });`);
  expect(kindsIn(check(sources))).toEqual(["error out-of-bounds"]);
  expect(kindsIn(check(sources, { args: ["slot=1"] }))).toEqual([]);
});

it("finds a file that appears only after a write", () => {
  const sources = sourcesOf(`const made = variable(atomic_t);
    const late = { owner: THIS_MODULE, read: () => (null).size };
    const fops = { owner: THIS_MODULE, write(f, b, n) {
      if (!atomic_xchg(made, 1)) debugfs_create_file("late", 0o444, null, null, late);
      return n;
    } };
    const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "test", fops });
    function init() { return misc_register(misc); }
    function exit() { misc_deregister(misc); debugfs_lookup_and_remove("late", null); }`);
  const result = check(sources, { steps: 500 });
  expect(result.targets).toEqual(["/dev/test", "/sys/kernel/debug/late"]);
  expect(kindsIn(result)).toEqual(["error null-dereference"]);
});

it("loads the modules that it imports from first", () => {
  const files = {
    "pool.ts": moduleText(
      "export const take = EXPORT_SYMBOL(() => kmalloc(8, GFP_KERNEL));",
      "pool",
    ),
    "user.ts": moduleText(
      'import { take } from "./pool.ts"; function init() { const taken = take(); taken[0] = 1; kfree(taken); return -EIO; }',
      "user",
    ),
  };
  const result = check({ entry: "user.ts", files });
  expect(result.refusal).toMatch(/user.ts: Input\/output error/);
  const failed = result.findings.find(({ kind }) => kind === "null-dereference");
  expect(failed.steps.slice(1)).toEqual(["kmod insmod pool.ts", "kmod insmod user.ts"]);
});

it("unbinds a platform driver from its device, and binds it again", () => {
  const sources = sourcesOf(`let board, data = null;
    const driver = variable(platform_driver, {
      driver: { name: "pump" },
      probe() { data ??= kzalloc(4, GFP_KERNEL); if (!data) return -ENOMEM; data[0] = 1; return 0; },
      remove() { kfree(data); },
    });
    function init() {
      board = platform_device_register_simple("pump", -1, null, 0);
      if (IS_ERR(board)) return PTR_ERR(board);
      const error = platform_driver_register(driver);
      if (error) platform_device_unregister(board);
      return error;
    }
    function exit() { platform_driver_unregister(driver); platform_device_unregister(board); }`);
  const [{ kind, steps }] = check(sources).findings;
  expect(kind).toBe("use-after-free");
  expect(steps.at(-1)).toMatch(/drivers\/pump\/bind pump$/);
});
