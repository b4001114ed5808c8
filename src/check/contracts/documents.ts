// A document gives the same text whatever the size of the reads, and whoever else reads it. To tell
// one from a file that changes, it has to read the same twice before the pieces and once after.
import { perKernel, running } from "../../kernel/core/context.ts";
import { report } from "../../kernel/core/report.ts";
import type { Site } from "../../kernel/core/site.ts";
import type { Pointer } from "../../kernel/data/pointer.ts";
import type { File } from "../../kernel/fs/file.ts";
import { S_IFCHR, S_IFREG } from "../../kernel/fs/flags.ts";
import { uses } from "../facts.ts";
import { type Access, overlap } from "../trial/access-log.ts";
import type { Session } from "../trial/session.ts";
import type { Call } from "./call.ts";
import { INCONSISTENT_READ } from "./findings.ts";

/** The size of the reads that the pieces are held against. */
export const WHOLE_READ = 4000;
/** With these a text may come out the same three times by chance. */
const UNREPEATABLE =
  /random|^(?:get_)?jiffies(?:_64)?$|^ktime_get|_clock$|cycles|processor_id|^get_cpu/;

/** The reads of one open file, from its start. */
interface Reading {
  readonly file: File;
  readonly firstStep: number;
  readonly pieces: { call: Call; logEnd: number; text: string; returnedAt: Site | undefined }[];
  /** Whether each read began where the last had ended, and moved the position by its count. */
  inOrder: boolean;
}

const readings = perKernel(() => new Map<File, Reading>());

function textOf({ pieces }: Reading): string {
  return pieces.map(({ text }) => text).join("");
}

function isWhole({ pieces, inOrder }: Reading): boolean {
  return inOrder && pieces.length === 1 && pieces[0]?.call.request === WHOLE_READ;
}

function accessesOf({ log }: Session, { pieces }: Reading): Access[][] {
  return pieces.map(({ call, logEnd }) => log.between(call.logStart, logEnd));
}

/** Whether nothing but reading has gone on since `first`, and that leaves the module as it was. */
function isAtRest(session: Session, first: Reading, second: Reading): boolean {
  const steps = session.started.slice(first.firstStep);
  const onlyReads = steps.every(({ step, blocked }) => {
    return ["open", "read", "close"].includes(step.command.verb) && !step.background && !blocked;
  });
  if (!onlyReads || uses(session.subject.image, UNREPEATABLE)) return false;
  const readers = steps.map(({ job }) => job?.task);
  const writes = session.log
    .between(first.pieces[0]?.call.logStart ?? 0)
    .filter(({ write }) => write);
  const numbersStoredBy = ({ firstStep }: Reading) => {
    const own = writes.filter(({ task }) => task === session.started[firstStep]?.job?.task);
    return own.flatMap(({ value }) => (typeof value === "number" ? value : [])).join();
  };
  const undisturbed = writes.every(({ task }) => readers.includes(task));
  return undisturbed && numbersStoredBy(first) === numbersStoredBy(second);
}

/** Where a read went by a variable that the read before it had set. */
function carriedOverAt(session: Session, reading: Reading): Site | undefined {
  const own = accessesOf(session, reading).map((all) => all.filter(({ site }) => !site.callee));
  for (const [index, accesses] of own.entries()) {
    const carried = accesses.find((access, at) => {
      const sets = (other: Access) => other.write && overlap(other, access);
      if (access.write || accesses.slice(0, at).some(sets)) return false;
      const isPosition = "owner" in access.holder && !access.holder.owner;
      return !isPosition && own[index - 1]?.some(sets);
    });
    if (carried) return carried.site;
  }
  return undefined;
}

function compare(session: Session, whole: string, reading: Reading): void {
  const { pieces, file } = reading;
  const { type, path } = file.f_inode;
  const text = textOf(reading);
  const ended = pieces.at(-1)?.text === "";
  const shared = Math.min(text.length, whole.length);
  const at = [...text.slice(0, shared)].findIndex((byte, index) => byte !== whole[index]);
  // A device may deal in records, and drop what does not fit. Its length shows that it does not.
  const isDocument =
    type === S_IFREG || (type === S_IFCHR && ended && text.length === whole.length);
  if (!isDocument || (at < 0 && !(ended && text.length < whole.length))) return;
  const from = Math.max(0, at - 8);
  const [got, due] = [text, whole].map((each) => JSON.stringify(each.slice(from, at + 16)));
  const culprit = pieces.findLast(({ call }) => at < 0 || call.position <= at);
  report(INCONSISTENT_READ, {
    message:
      at < 0
        ? `read in pieces, ${path} ends after ${text.length} of its ${whole.length} bytes`
        : `read in pieces, ${path} has ${got} at byte ${from}, where one read gives ${due}`,
    sites: [
      ["this goes by what an earlier read left behind", carriedOverAt(session, reading)],
      ["copied here", at < 0 ? undefined : culprit?.call.copiedAt],
      ["returned here", culprit?.returnedAt],
    ],
    severity: at < 0 ? "warning" : "error",
    stack: [],
  });
}

/** `last` is a whole reading that has just been made. */
function checkPieces(session: Session, last: Reading): void {
  const { f_inode, f_flags } = last.file;
  const all = [...readings().values()].filter(({ file }) => {
    return file.f_inode === f_inode && file.f_flags === f_flags;
  });
  const index = all.findLastIndex(({ pieces, inOrder }) => inOrder && pieces.length > 1);
  if (index < 2) return;
  const [first, second, inPieces, ...later] = all.slice(index - 2) as [Reading, Reading, Reading];
  const whole = textOf(last);
  const steady = [first, second, ...later].every((each) => isWhole(each) && textOf(each) === whole);
  if (steady && isAtRest(session, first, second)) compare(session, whole, inPieces);
}

/** Runs as a read returns. */
export function checkDocument(session: Session, call: Call, result: number): void {
  const { file, position, request } = call;
  if (!file || (readings().size === 0 && request !== WHOLE_READ)) return;
  const firstStep = session.started.length - 1;
  const reading = readings().get(file) ?? { file, firstStep, pieces: [], inOrder: true };
  readings().set(file, reading);
  const isCount = result >= 0 && result <= request && request > 0 && result <= call.copiedOut;
  reading.inOrder &&=
    isCount && position === textOf(reading).length && file.f_pos === position + result;
  if (!reading.inOrder) return;
  const bytes = result > 0 ? (call.argument as Pointer).$block.bytes(0, result) : [];
  const text = Buffer.from(bytes).toString("latin1");
  reading.pieces.push({ call, logEnd: session.log.now, text, returnedAt: running.task.returnedAt });
  if (isWhole(reading)) checkPieces(session, reading);
}
