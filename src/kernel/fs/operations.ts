// Checks on the table of operations that a module passes for a new file.
import { badArgument } from "../core/exceptions.ts";
import { here, report } from "../core/report.ts";
import { describeValue } from "../data/cast.ts";
import { kernelStruct, pointerMembers } from "../data/kernel-struct.ts";
import { ptr } from "../data/reference.ts";
import { uint } from "../data/scalar.ts";
import { requireTable, tableOf, unknownMembers } from "../data/table.ts";
import { file_operations } from "./file.ts";
import { WRONG_OPERATIONS } from "./findings.ts";

/** Each member of `file_operations` that `proc_ops` has too, with its name there. */
export const PROC_NAMES = {
  open: "proc_open",
  read: "proc_read",
  read_iter: "proc_read_iter",
  write: "proc_write",
  llseek: "proc_lseek",
  release: "proc_release",
  poll: "proc_poll",
  unlocked_ioctl: "proc_ioctl",
  compat_ioctl: "proc_compat_ioctl",
  mmap: "proc_mmap",
} as const;

export type ProcNames = typeof PROC_NAMES;

/** The methods of a /proc file: those of `file_operations` under other names, and no owner. */
export type proc_ops = {
  -readonly [Name in keyof ProcNames as ProcNames[Name]]?: NonNullable<file_operations[Name]>;
} & { proc_flags?: number };
export const proc_ops = kernelStruct<proc_ops>(
  "struct proc_ops",
  96,
  {
    proc_flags: uint,
    ...pointerMembers("proc_open", "proc_read", "proc_read_iter", "proc_write", "proc_lseek"),
    ...pointerMembers("proc_release", "proc_poll", "proc_ioctl", "proc_compat_ioctl", "proc_mmap"),
    proc_get_unmapped_area: ptr(),
  },
  { values: "literals" },
);

const TO_PROC = new Map<string, string>(Object.entries(PROC_NAMES));
const FROM_PROC = new Map([...TO_PROC].map(([plain, proc]) => [proc, plain]));

function accepts(type: string, strangers: string[], renames: ReadonlyMap<string, string>): boolean {
  if (strangers.length === 0) return true;
  const fixes = strangers.map((name) =>
    renames.has(name) ? `rename ${name} to ${renames.get(name)}` : `remove ${name}`,
  );
  report(WRONG_OPERATIONS, {
    message: `expected a ${type}, which has no ${strangers.join(" or ")}`,
    sites: [here("passed here")],
    help: `Make the table a ${type}: ${fixes.join(", ")}.`,
  });
  return false;
}

/** Gives the table if it is a `proc_ops`. If not, that is a finding. */
export function asProcOps(given: proc_ops): proc_ops | undefined {
  const table = tableOf(proc_ops, given);
  return accepts("proc_ops", unknownMembers(proc_ops, table), TO_PROC) ? table : undefined;
}

/** Gives the table if it is a `file_operations` rather than a `proc_ops`, which is a finding. */
export function asFileOperations(given: file_operations): file_operations | undefined {
  const unknown = unknownMembers(file_operations, tableOf(file_operations, given));
  const fromProc = unknown.filter((name) => FROM_PROC.has(name));
  if (!accepts("file_operations", fromProc, FROM_PROC)) return undefined;
  return requireTable(file_operations, given);
}

/** The operations of a device, which is registered even if they are of the wrong sort. */
export function requireOperations(given: file_operations | null): file_operations {
  if (typeof given !== "object" || given === null) {
    badArgument(`expected file operations, but got ${describeValue(given)}`);
  }
  return asFileOperations(given) ?? given;
}
