// The calls on modules, time and the board.

import { running } from "../kernel/core/context.ts";
import { normalizeModuleName } from "../kernel/core/module.ts";
import { getGpio, raiseIrq, setGpio } from "../kernel/drivers/gpio/board.ts";
import { sys_delete_module, sys_init_module } from "../kernel/module/load.ts";
import { waitAtLeastUntil } from "../user/settle.ts";
import { deadlineIn, sleepUntil } from "../user/syscalls.ts";
import type { Call, Parameter, Syscalls } from "./calls.ts";
import { check, fileCalls } from "./file-calls.ts";
import type { Images } from "./images.ts";

/** Modules see the names of the real tools in `current.comm`. */
function* asTool(comm: string, work: Call<number>): Call<number> {
  const { task } = running;
  const own = task.comm;
  task.comm = comm;
  const result = yield* work;
  task.comm = own;
  return result;
}

/** The kernel splits its arguments at white space, unless that is in double quotes. */
function argumentOf(name: string, value: Parameter | Parameter[]): string {
  const items = [value].flat().map((item) => (typeof item === "boolean" ? Number(item) : item));
  const text = items.join(",");
  return /\s/.test(text) && !text.includes('"') ? `${name}="${text}"` : `${name}=${text}`;
}

export function createCalls(images: Images): Syscalls {
  return {
    ...fileCalls,

    *insmod(module, parameters = {}) {
      const image = images.get(module);
      const args = Object.entries(parameters).map(([name, value]) => argumentOf(name, value));
      const result = yield* asTool("insmod", sys_init_module(image, args));
      check(result, `insmod ${image.sources.entry}`);
      return normalizeModuleName(image.name);
    },

    *rmmod(name, { force = false } = {}) {
      const result = yield* asTool("rmmod", sys_delete_module(normalizeModuleName(name), force));
      check(result, `rmmod ${name}`);
    },

    *sleep(milliseconds) {
      if (!Number.isFinite(milliseconds) || milliseconds < 0) {
        throw new RangeError(`sleep takes a number of milliseconds, not ${milliseconds}`);
      }
      const deadline = deadlineIn(milliseconds);
      waitAtLeastUntil(deadline);
      const result = yield* sleepUntil(deadline);
      // A signal that comes as the time runs out stays pending for the next call.
      if (result < 0) check(result, "sleep");
    },

    *irq(line) {
      check(yield* raiseIrq(line), `irq ${line}`);
    },

    *setGpio(line, level) {
      check(yield* setGpio(line, level), `gpio set ${line}`);
    },

    *getGpio(line) {
      return check(yield* getGpio(line), `gpio get ${line}`);
    },
  };
}
