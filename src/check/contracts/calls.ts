// Follows each system call of a session from its entry to its return.
import { running } from "../../kernel/core/context.ts";
import { here, report } from "../../kernel/core/report.ts";
import type { TraceEvent } from "../../kernel/core/tracepoints.ts";
import { fileOf } from "../../kernel/fs/descriptors.ts";
import type { File } from "../../kernel/fs/file.ts";
import { _IOC_DIR, _IOC_SIZE } from "../../kernel/fs/ioctl-numbers.ts";
import { binarySemaphoreTaken, semaphoreRaised } from "../../kernel/locking/semaphore.ts";
import { SIGINT } from "../../kernel/process/signal.ts";
import { perTask } from "../../kernel/sched/task.ts";
import type { Session } from "../trial/session.ts";
import { type Call, callOf, calls, watched } from "./call.ts";
import { checkDocument } from "./documents.ts";
import { checkLeftBusy } from "./left-busy.ts";
import { checkSeqRead } from "./lockless-reads.ts";
import { checkReservedIoctls } from "./reserved-ioctls.ts";
import "./latent.ts";
import { EndlessReadWatch } from "./endless-read.ts";
import { IOCTL_OVERRUN } from "./findings.ts";
import { checkResult, checkSemaphore } from "./results.ts";

type EventOf<Type> = Extract<TraceEvent, { type: Type }>;

const NAMES: Record<string, Call["name"]> = {
  openat: "open",
  read: "read",
  pread64: "read",
  write: "write",
  pwrite64: "write",
  ioctl: "ioctl",
  compat_ioctl: "ioctl",
  poll: "poll",
  lseek: "other",
  mmap: "other",
};

const cats = perTask(() => ({ watch: new EndlessReadWatch() }));

binarySemaphoreTaken.subscribe((semaphore) => {
  const call = callOf(running.task);
  if (call) call.semaphore = { what: semaphore.describe(), site: running.site };
});
semaphoreRaised.subscribe(() => {
  const call = callOf(running.task);
  if (call) call.semaphore = undefined;
});

function begin(session: Session, { name, args }: EventOf<"syscall-enter">): Call | undefined {
  const kind = NAMES[name];
  if (!kind) return undefined;
  const { task, kernel } = running;
  const opens = kind === "open";
  if (!opens && session.startedAs(task)?.step.interrupted) kernel.scheduler.signal(task, SIGINT);
  const file = opens || name === "mmap" ? undefined : fileOf(args[0] as number);
  return {
    name: kind,
    file,
    request: args[opens || kind === "ioctl" ? 1 : 2] as number,
    argument: args[opens ? 0 : kind === "ioctl" ? 2 : 1],
    position: (args[3] as number | undefined) ?? file?.f_pos ?? 0,
    logStart: session.log.now,
    copiedOut: 0,
    copiedIn: 0,
    slept: false,
  };
}

/** What starts further in may be a payload after a header, which the number does not count. */
function checkIoctlSize(call: Call, { address, size, toUser }: EventOf<"user-copy">): void {
  const encoded = _IOC_DIR(call.request) === 0 ? 0 : _IOC_SIZE(call.request);
  if (address !== call.argument || encoded === 0 || size <= encoded) return;
  report(IOCTL_OVERRUN, {
    message: `the ioctl's number says ${encoded} bytes, but ${size} were copied ${toUser ? "to" : "from"} its argument`,
    sites: [here("copied here")],
    severity: toUser ? "error" : "warning",
  });
}

function noteCopy(call: Call, event: EventOf<"user-copy">): void {
  call.copiedAt = running.site ?? call.copiedAt;
  if (event.failed) call.failedAt ??= running.site;
  else if (event.toUser) call.copiedOut += event.size;
  else call.copiedIn += event.size;
  if (call.name === "ioctl" && running.site && !event.failed) checkIoctlSize(call, event);
}

/** For a call that ran code of a module. */
function checkMethod(session: Session, call: Call, result: number): void {
  if (result < 0) checkSemaphore(call, result);
  if (result < 0 && call.name === "open") checkLeftBusy(session, call, result);
  if (call.name === "ioctl") checkReservedIoctls(session.subject.image, call);
  if (result >= 0) checkSeqRead(session, call);
}

/** Checks the contracts of every call that the session's commands make. */
export function watchCalls(session: Session, hasFaults: boolean): void {
  session.kernel.enter(watched).session = session;
  const written = new Set<File["f_inode"] | undefined>();

  function finish(call: Call, result: number): void {
    const { task, kernel } = running;
    const started = session.startedAs(task);
    if (!started) return;
    if (task.returnedAt) checkMethod(session, call, result);
    if (call.name === "open") return;
    started.result = result;
    started.reachedModule ||= task.returnedAt !== undefined;
    const node = call.file?.f_inode;
    if (task.returnedAt) checkResult(session.subject.image, call, result, written.has(node));
    // A file may rightly say something else when an allocation fails.
    if (call.name === "read" && !hasFaults) checkDocument(session, call, result);
    if (call.name === "write" && result > 0) written.add(node);
    if (started.step.command.verb !== "cat" || result <= 0) return;
    if (!cats(task).watch.follow(session.log, call, result)) kernel.scheduler.signal(task, SIGINT);
  }

  session.kernel.traced.subscribe((event) => {
    if (event.type === "function-exit") return;
    const state = calls(running.task);
    const { call } = state;
    if (event.type === "syscall-enter") state.call = begin(session, event);
    if (!call) return;
    if (event.type === "function-enter") call.method ??= event.site;
    if (event.type === "user-copy") noteCopy(call, event);
    if (event.type === "sleep") call.slept = true;
    if (event.type === "syscall-exit") {
      state.call = undefined;
      finish(call, event.result);
    }
  });
}
