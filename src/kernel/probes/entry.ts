// The kernel's own functions that a module can probe or hook: those on the way into a system call.
// Each kernel has its own, made when a module first asks for one. Until then calls go straight to
// their handlers.
//
//   sys_call_table[N] -> __x64_sys_NAME(regs) -> sys_NAME(arguments) -> helpers -> the handler
import { type Blocking, perKernel, running } from "../core/context.ts";
import { ENOSYS } from "../core/errno.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { charp, ptr } from "../data/reference.ts";
import { integerResult } from "../fs/results.ts";
import { type Syscall, syscallGate } from "../sched/syscall.ts";
import { perTask } from "../sched/task.ts";
import { type Abi, ArgumentMemory, AT_FDCWD, NR_syscalls, SYSCALLS, userString } from "./abi.ts";
import { pt_regs, SYSCALL_ARGUMENTS, saveRegisters } from "./registers.ts";
import { SyscallTable } from "./syscall-table.ts";

export const TEXT_START = 0xffff_8140_0000;
export const FUNCTION_SIZE = 0x40;

/** A path that the kernel has copied in: the first argument of `do_execve`. */
export interface filename {
  readonly name: string;
  readonly uptr: unknown;
}
export const filename = kernelStruct<filename>(
  "struct filename",
  32,
  {
    name: charp,
    uptr: ptr(),
  },
  { values: "objects" },
);

type Routine = (...args: unknown[]) => unknown;

/** The system call that a task is in. */
const inProgress = perTask(() => ({
  call: undefined as { name: string; handler: Syscall<unknown[]>; args: unknown[] } | undefined,
}));

/** Runs the call's real handler, with its arguments as they now are in `values`. */
function* handle(name: string, values: readonly unknown[]): Blocking<number> {
  const current = inProgress(running.task).call;
  if (current?.name !== name) return -ENOSYS;
  const args = [...current.args];
  for (const [i, register] of (SYSCALLS.get(name) as Abi).registers.entries()) {
    const error = register.restore?.(values[i], args);
    if (error) return error;
  }
  // What the handler does is the kernel's doing, even when a module's hook has called it.
  const { task, site } = running;
  const { module } = task;
  task.module = undefined;
  running.site = undefined;
  try {
    return yield* current.handler(...args);
  } finally {
    task.module = module;
    running.site = site;
  }
}

class KernelText {
  readonly functions = new Map<string, { address: number; routine: Routine }>();
  readonly table: SyscallTable;

  constructor() {
    const unimplemented = this.define("sys_ni_syscall", function* () {
      return -ENOSYS;
    });
    const entries = Array.from({ length: NR_syscalls }, () => unimplemented);
    const helpers = this.defineHelpers();
    for (const [name, { number, registers }] of SYSCALLS) {
      const helper = helpers.get(name);
      const inner = this.define(`sys_${name}`, (...values) =>
        helper ? call(helper, ...values) : handle(name, values),
      ).routine;
      entries[number] = this.define(`__x64_sys_${name}`, (given) => {
        const regs = requireStruct(pt_regs, given);
        const used = SYSCALL_ARGUMENTS.slice(0, registers.length);
        return call(inner, ...used.map((register) => regs[register]));
      });
    }
    this.table = new SyscallTable(entries);
    syscallGate().interceptor = (name, handler, args) =>
      this.enter(name, handler as Syscall<unknown[]>, args);
  }

  define(name: string, body: (...args: unknown[]) => Blocking<unknown>) {
    const routine = Object.defineProperty(exportSymbol(body), "name", { value: name });
    const symbol = { address: TEXT_START + this.functions.size * FUNCTION_SIZE, routine };
    this.functions.set(name, symbol);
    return symbol;
  }

  /** The functions between a system call and its work that tutorials probe. */
  private defineHelpers(): Map<string, Routine> {
    const define = (...args: Parameters<KernelText["define"]>) => this.define(...args).routine;
    const common = define("do_execveat_common", (_dfd, path) =>
      handle("execve", [(path as filename).uptr]),
    );
    const execve = define("do_execve", (path, argv, envp) =>
      call(common, AT_FDCWD, path, argv, envp, 0),
    );
    const openat2 = define("do_sys_openat2", (dfd, path, how) =>
      handle("openat", [dfd, path, (how as { flags: number }).flags]),
    );
    const open = define("do_sys_open", (dfd, path, flags, mode) =>
      call(openat2, dfd, path, { flags, mode, resolve: 0 }),
    );
    const copyingPath = exportSymbol(function* (uptr: unknown, argv: unknown, envp: unknown) {
      const name = userString(uptr);
      return typeof name === "number" ? name : yield* call(execve, { name, uptr }, argv, envp);
    });
    return new Map([
      ["execve", copyingPath],
      ["openat", open],
      ["read", define("ksys_read", (...values) => handle("read", values))],
      ["write", define("ksys_write", (...values) => handle("write", values))],
    ]);
  }

  private *enter(name: string, handler: Syscall<unknown[]>, args: unknown[]): Blocking<number> {
    const abi = SYSCALLS.get(name);
    if (!abi) return yield* handler(...args);
    const memory = new ArgumentMemory();
    const values = abi.registers.map((register) => register.save(args, memory));
    const regs = saveRegisters(SYSCALL_ARGUMENTS, values);
    regs.orig_ax = abi.number;
    regs.ax = -ENOSYS;
    const state = inProgress(running.task);
    state.call = { name, handler, args };
    try {
      return integerResult(
        `the ${name} system call`,
        yield* call(this.table.entry(abi.number), regs),
      );
    } finally {
      state.call = undefined;
      memory.unmap();
    }
  }
}

export const kernelText = perKernel(() => new KernelText());
