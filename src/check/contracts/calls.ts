// Follows each system call of a session from its entry to its return.
import { running } from "../../kernel/core/context.ts";
import { here, report } from "../../kernel/core/report.ts";
import type { TraceEvent } from "../../kernel/core/tracepoints.ts";
import { fileOf } from "../../kernel/fs/descriptors.ts";
import type { File } from "../../kernel/fs/file.ts";
import { _IOC_DIR, _IOC_SIZE } from "../../kernel/fs/ioctl-numbers.ts";
import { binarySemaphoreTaken, semaphoreRaised } from "../../kernel/locking/semaphore.ts";
import { SIGINT } from "../../kernel/process/signal.ts";
import { perTask, type Task } from "../../kernel/sched/task.ts";
import type { Session } from "../trial/session.ts";
import type { Call } from "./call.ts";
import { EndlessReadWatch } from "./endless-read.ts";
import { IOCTL_OVERRUN } from "./findings.ts";
import { checkResult } from "./results.ts";

type EventOf<Type> = Extract<TraceEvent, { type: Type }>;

const NAMES: Record<string, Call["name"]> = {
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

const calls = perTask(() => ({
  call: undefined as Call | undefined,
  cat: undefined as EndlessReadWatch | undefined,
}));

/** The call on a file that the task is in. */
export function callOf(task: Task): Call | undefined {
  return calls(task).call;
}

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
  if (session.startedAs(task)?.step.interrupted) kernel.scheduler.signal(task, SIGINT);
  const file = name === "mmap" ? undefined : fileOf(args[0] as number);
  return {
    name: kind,
    file,
    request: args[kind === "ioctl" ? 1 : 2] as number,
    argument: args[kind === "ioctl" ? 2 : 1],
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

/** Checks the contracts of every call that the session's commands make. */
export function watchCalls(session: Session): void {
  const written = new Set<File["f_inode"] | undefined>();

  function finish(call: Call, result: number): void {
    const { task, kernel } = running;
    const started = session.startedAs(task);
    if (!started) return;
    started.result = result;
    started.reachedModule ||= task.returnedAt !== undefined;
    const node = call.file?.f_inode;
    if (task.returnedAt) checkResult(session.subject.image, call, result, written.has(node));
    if (call.name === "write" && result > 0) written.add(node);
    if (started.step.command.verb !== "cat" || result <= 0) return;
    const state = calls(task);
    state.cat ??= new EndlessReadWatch();
    if (!state.cat.follow(session.log, call, result)) kernel.scheduler.signal(task, SIGINT);
  }

  session.kernel.traced.subscribe((event) => {
    if (event.type === "function-enter" || event.type === "function-exit") return;
    const state = calls(running.task);
    const { call } = state;
    if (event.type === "syscall-enter") state.call = begin(session, event);
    if (!call) return;
    if (event.type === "user-copy") noteCopy(call, event);
    if (event.type === "sleep") call.slept = true;
    if (event.type === "syscall-exit") {
      state.call = undefined;
      finish(call, event.result);
    }
  });
}
