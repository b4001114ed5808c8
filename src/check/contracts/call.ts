import { perKernel } from "../../kernel/core/context.ts";
import type { Site } from "../../kernel/core/site.ts";
import type { Block } from "../../kernel/data/block.ts";
import type { File } from "../../kernel/fs/file.ts";
import { perTask, type Task } from "../../kernel/sched/task.ts";
import type { Session } from "../trial/session.ts";

/** One system call on a file, as it has gone so far. */
export interface Call {
  readonly name: "open" | "read" | "write" | "ioctl" | "poll" | "other";
  readonly file: File | undefined;
  /** The bytes of a read or write, the number of an ioctl, or the flags of an open. */
  readonly request: number;
  /** The address of its buffer, an ioctl's argument, or the path to open. */
  readonly argument: unknown;
  readonly position: number;
  /** Where the access log stood as it began. */
  readonly logStart: number;
  copiedOut: number;
  copiedIn: number;
  /** The module's latest copy. */
  copiedAt?: Site;
  /** Its first copy that failed. */
  failedAt?: Site;
  slept: boolean;
  /** The first function of a module that it entered. */
  method?: Site;
  /** Its latest read under a seqlock, unless that was found to be sound. */
  seqRead?: {
    readonly site: Site | undefined;
    readonly logStart: number;
    torn?: { readonly site: Site | undefined; readonly logEnd: number };
  };
  /** The objects that it has found in a read section, and where. */
  foundUnderRcu?: Map<Block, Site | undefined>;
  /** A semaphore of one unit that it has taken, unless it has raised any since. */
  semaphore?: { readonly what: string; readonly site: Site | undefined };
}

export const calls = perTask(() => ({ call: undefined as Call | undefined }));

/** The call on a file that the task is in. */
export function callOf(task: Task): Call | undefined {
  return calls(task).call;
}

/** The kernel's notifiers serve every kernel, and only one with a session is held to contracts. */
export const watched = perKernel(() => ({ session: undefined as Session | undefined }));
