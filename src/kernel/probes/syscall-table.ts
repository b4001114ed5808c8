// sys_call_table: read-only memory that a module can patch once it has turned write protection off.

import { perKernel, running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { BAD_ARGUMENT } from "../core/findings.ts";
import { here, oops } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { acquire, release } from "../data/accesses.ts";
import { expose, OBJECT_ADDRESS } from "../data/addresses.ts";
import { pageFault } from "../data/bad-access.ts";
import { Block } from "../data/block.ts";
import { describeValue } from "../data/cast.ts";
import { objectAt } from "../data/mirror.ts";
import { isPointer } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { requireInteger } from "../objects/arguments.ts";
import { type Registration, register } from "../objects/registration.ts";
import { SYSCALLS } from "./abi.ts";
import { WRITE_PROTECTED } from "./findings.ts";
import type { pt_regs } from "./registers.ts";

const TABLE_ADDRESS = 0xffff_8220_0000;

/** An entry of the table. `cast(sys_call_ptr_t, address)` makes the table from its address. */
export const sys_call_ptr_t = ptr<sys_call_ptr_t>();
export type sys_call_ptr_t = (regs: pt_regs) => number;

/** The bit of cr0 that makes the kernel respect read-only pages. */
export const X86_CR0_WP: number = 1 << 16;
/** The number of that bit. */
export const X86_CR0_WP_BIT: number = 16;
/** The rest of cr0, as Linux sets it. */
const OTHER_BITS = 0x8004_0033;

/** Set while write protection is off. */
const unprotected = perKernel(() => ({ since: undefined as Registration | undefined }));

/** The processor's control register 0. */
export function read_cr0(): number {
  return OTHER_BITS + (unprotected().since ? 0 : X86_CR0_WP);
}

/** Sets control register 0, of which only `X86_CR0_WP` has an effect. All CPUs share one. */
export function write_cr0(value: number | bigint): void {
  const state = unprotected();
  if (requireInteger(value, "the value") & X86_CR0_WP) {
    state.since?.revoke();
    return;
  }
  state.since ??= register({
    what: "the lack of write protection",
    undo: "write_cr0",
    help: "Set X86_CR0_WP again as soon as the table has been written.",
    revoke: () => (state.since = undefined),
  });
}

interface Hook {
  readonly routine: unknown;
  readonly registration: Registration;
}

export class SyscallTable extends Block {
  /** For each number, the hooks that modules have put there and not taken out, oldest first. */
  readonly #hooks = new Map<number, Hook[]>();
  readonly #originals: readonly { address: number; routine: unknown }[];
  #patchedAt: Site | undefined;

  constructor(originals: readonly { address: number; routine: unknown }[]) {
    super("static", TABLE_ADDRESS, originals.length * 8);
    this.#originals = originals;
    this.name = "sys_call_table";
    this.owner = this.allocatedAt = undefined;
    this.accessHistory = null;
    for (const number of originals.keys()) this.refresh(number);
    expose(this);
  }

  /** What a system call runs. */
  entry(number: number): sys_call_ptr_t {
    acquire(this);
    const routine = this.referenceAt(number * 8);
    if (typeof routine === "function") return routine as sys_call_ptr_t;
    this.refresh(number);
    oops(BAD_ARGUMENT, {
      message: `entry ${number} of sys_call_table was overwritten with bytes that are no function`,
      sites: [["the table was last patched here", this.#patchedAt]],
      help: "Reach the table through cast(sys_call_ptr_t, address), and store functions in it.",
    });
  }

  /** Every store of a module's comes through here. */
  override setReference(offset: number, stored: unknown): void {
    const number = offset / 8;
    const routine = isPointer(stored) ? objectAt(stored) : stored;
    if (!unprotected().since) {
      oops(WRITE_PROTECTED, {
        message: `write to ${describeEntry(number)} while write protection is on`,
        sites: [here("written here")],
        headline: pageFault(this.address + offset),
      });
    }
    if (typeof routine !== "function" || !Number.isInteger(number)) {
      badArgument(`an entry of sys_call_table must be a function, not ${describeValue(routine)}`);
    }
    const hooks = this.#hooks.get(number) ?? [];
    this.#hooks.set(number, hooks);
    // Putting back an earlier entry takes out every hook that came after it.
    const earlier = hooks.findIndex((hook) => hook.routine === routine);
    if (earlier >= 0 || routine === this.#originals[number]?.routine) {
      for (const { registration } of hooks.splice(earlier + 1)) registration.end();
    } else {
      hooks.push({ routine, registration: this.track(number, routine, hooks) });
    }
    this.#patchedAt = running.site;
    release(this);
    this.refresh(number);
  }

  private track(number: number, routine: unknown, hooks: Hook[]): Registration {
    const revoke = () => {
      // Later hooks call this one, so they have to go with it.
      const later = hooks.splice(hooks.findIndex((hook) => hook.routine === routine));
      for (const { registration } of later) registration.end();
      this.refresh(number);
    };
    return register({
      what: `the hook in ${describeEntry(number)}`,
      undo: "write_cr0",
      help: "Put the original entry back in exit, and on each path where init fails after this line.",
      revoke,
    });
  }

  private refresh(number: number): void {
    const hook = this.#hooks.get(number)?.at(-1);
    const { routine, address } = this.#originals[number] ?? {};
    super.setReference(
      number * 8,
      hook?.routine ?? routine,
      hook ? OBJECT_ADDRESS : Number(address),
    );
  }
}

function describeEntry(number: number): string {
  const name = [...SYSCALLS].find(([, abi]) => abi.number === number)?.[0];
  return `sys_call_table[${name ? `__NR_${name}` : number}]`;
}
