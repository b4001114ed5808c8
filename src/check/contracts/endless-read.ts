// Tells a file that never ends by mistake from a stream, such as /dev/zero, that never ends.
import { running } from "../../kernel/core/context.ts";
import { report } from "../../kernel/core/report.ts";
import { Block } from "../../kernel/data/block.ts";
import type { Pointer } from "../../kernel/data/pointer.ts";
import type { File } from "../../kernel/fs/file.ts";
import { FMODE_PREAD, S_IFREG } from "../../kernel/fs/flags.ts";
import type { AccessLog } from "../trial/access-log.ts";
import type { Call } from "./call.ts";
import { ENDLESS_READ } from "./findings.ts";

/** More than any scenario writes, so that a queue of equal messages runs dry first. */
const REPEATS = 400;
/** How far any other file is followed. */
const MAX_READS = 12;
const MAX_BYTES = 64 * 1024;

/** The kernel's `ppos` is the one 64-bit variable that belongs to no module. */
function looksAtPosition(log: AccessLog, call: Call): boolean {
  return log.between(call.logStart).some(({ task, holder }) => {
    return task === running.task && holder instanceof Block && !holder.owner && holder.size === 8;
  });
}

function isMessage(text: string): boolean {
  return text.length > 1 && /^[\t\n -~]+\0?$/.test(text) && !/^(.+?)\1+$/s.test(text);
}

/** Follows the reads of one `cat`. */
export class EndlessReadWatch {
  private text = "";
  private repeats = 0;
  private reads = 0;
  private bytes = 0;

  /** Says whether there is any point in reading on. */
  follow(log: AccessLog, call: Call, result: number): boolean {
    const file = call.file as File;
    this.bytes += result;
    const stuck = file.f_pos === call.position && file.f_mode & FMODE_PREAD && !call.slept;
    const text = stuck && result < 4096 ? this.textOf(call, result) : "";
    this.repeats = text !== "" && text === this.text ? this.repeats + 1 : 0;
    this.text = text;
    if (this.repeats === 0) return ++this.reads < MAX_READS && this.bytes < MAX_BYTES;

    const sure = file.f_inode.type === S_IFREG || looksAtPosition(log, call);
    if (!sure && !isMessage(text)) return false;
    if (this.repeats < REPEATS) return true;
    const shown = JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
    report(ENDLESS_READ, {
      message: `every read gives ${shown} and leaves the position at ${file.f_pos}, so the file never ends`,
      sites: [
        ["returned here", running.task.returnedAt],
        ["copied here", call.copiedAt],
      ],
      severity: sure ? "error" : "warning",
    });
    return false;
  }

  private textOf({ argument }: Call, length: number): string {
    return Buffer.from((argument as Pointer).$block.bytes(0, length)).toString("latin1");
  }
}
