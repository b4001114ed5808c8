// Checks on the table of operations that a module passes for a new file.
import { badArgument, nullArgument } from "../core/exceptions.ts";
import { here, report } from "../core/report.ts";
import { describeValue } from "../data/cast.ts";
import { isPointer } from "../data/pointer.ts";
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

const TO_PROC = new Map<string, string>(Object.entries(PROC_NAMES));
const FROM_PROC = new Map([...TO_PROC].map(([plain, proc]) => [proc, plain]));

function membersOf(table: unknown, type: string): string[] {
  if (table === null || table === undefined) nullArgument();
  if (typeof table === "object" && !isPointer(table)) return Object.keys(table);
  badArgument(`expected a ${type}, but got ${describeValue(table)}`);
}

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

/** Whether this is a `proc_ops`. If not, that is a finding. */
export function isProcOps(table: unknown): boolean {
  const known = (name: string): boolean => FROM_PROC.has(name) || name === "proc_flags";
  const strangers = membersOf(table, "proc_ops").filter((name) => !known(name));
  return accepts("proc_ops", strangers, TO_PROC);
}

/** Whether this is a `file_operations` rather than a `proc_ops`. If not, that is a finding. */
export function isFileOperations(table: unknown): boolean {
  const strangers = membersOf(table, "file_operations").filter((name) => FROM_PROC.has(name));
  return accepts("file_operations", strangers, FROM_PROC);
}
