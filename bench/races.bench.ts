import { bootKernel } from "../src/kernel/boot.ts";
import { sys_init_module } from "../src/kernel/module/load.ts";
import { startProcess } from "../src/kernel/user-process.ts";
import { compile } from "../src/loader/compile.ts";
import { compare, type Row, time } from "./measure.ts";

const TURNS = 30_000;

/** What each of two threads does on every turn. */
const WORKLOADS = {
  "a counter under a spinlock": "spin_lock(spin); n++; spin_unlock(spin);",
  "plain objects under a mutex": `mutex_lock(lock);
    queue.push(i); stats.sent++; stats.last = queue.shift();
    mutex_unlock(lock);`,
  "allocated list entries": `const entry = cast(item, kzalloc(sizeof(item), GFP_KERNEL));
    entry.key = i;
    spin_lock(spin); list_add(entry.node, items); list_del(entry.node); spin_unlock(spin);
    kfree(entry);`,
  "a loop over bytes": "for (let j = 0; j < 16; j++) own[j] = own[j + 1] + 1;",
  "an atomic counter": "atomic_inc_return(hits);",
};

function row([name, turn]: [string, string]): Row {
  const text = `
    import { array, ATOMIC_INIT, atomic_inc_return, cast, complete, DECLARE_COMPLETION,
      DEFINE_MUTEX, DEFINE_SPINLOCK, defineModule, GFP_KERNEL, int, kfree, kthread_run, kzalloc,
      list_add, list_del, LIST_HEAD, list_head, mutex_lock, mutex_unlock, sizeof, spin_lock,
      spin_unlock, struct, u8, variable, wait_for_completion } from "kmod";
    const spin = DEFINE_SPINLOCK(), lock = DEFINE_MUTEX(), done = DECLARE_COMPLETION();
    const item = struct({ node: list_head, key: int }), items = LIST_HEAD(), hits = ATOMIC_INIT(0);
    const queue = [], stats = { sent: 0, last: 0 };
    let n = 0;
    function work() {
      const own = variable(array(u8, 17), []);
      for (let i = 0; i < ${TURNS}; i++) { ${turn} }
      complete(done);
      return 0;
    }
    function init() {
      kthread_run(work, null, "worker");
      work();
      wait_for_completion(done);
      wait_for_completion(done);
      return 0;
    }
    export default defineModule({ name: "bench", license: "GPL", init });`;
  const image = compile({ entry: "bench.ts", files: { "bench.ts": text } });
  const run = (races: boolean) => () =>
    time(() => {
      const kernel = bootKernel({ races });
      const task = kernel.enter(() => startProcess("insmod", sys_init_module(image, [])));
      kernel.run({ until: () => task.exited });
      if (!task.exited || kernel.findings.size > 0) throw new Error(`${name} did not run cleanly`);
    });
  const work = `Race detection on ${name}`;
  return compare({ work, baseline: "the same run without it", target: 3 }, run(true), run(false));
}

export default function rows(): Row[] {
  return Object.entries(WORKLOADS).map(row);
}
