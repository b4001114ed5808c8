// Every call that the supervisor looks at, and the life of a thread from one stop to the next.
import { descriptorCalls } from "./calls/descriptors.ts";
import { directoryCalls } from "./calls/directories.ts";
import { epollCalls } from "./calls/epoll.ts";
import { mappingCalls } from "./calls/mappings.ts";
import { nameCalls } from "./calls/names.ts";
import { pollingCalls } from "./calls/polling.ts";
import { statusCalls } from "./calls/status.ts";
import { systemCalls } from "./calls/system.ts";
import { transferCalls } from "./calls/transfers.ts";
import { SIGSEGV, serveFault } from "./faults.ts";
import type { Thread } from "./process.ts";
import { unmask } from "./signals.ts";
import { type Answer, type Handlers, type Surroundings, SystemCall } from "./system-call.ts";
import { numberOf } from "./tracing/architecture.ts";
import { CallFailed } from "./tracing/memory.ts";
import type { CallName } from "./tracing/numbers.ts";
import { Event, Resume, SIGTRAP, type Stop } from "./tracing/tracee.ts";

const HANDLERS: Handlers = {
  ...descriptorCalls,
  ...transferCalls,
  ...directoryCalls,
  ...statusCalls,
  ...nameCalls,
  ...pollingCalls,
  ...epollCalls,
  ...mappingCalls,
  ...systemCalls,
};

export const TRACED_CALLS = Object.keys(HANDLERS) as CallName[];
const NAMES = new Map(TRACED_CALLS.map((name) => [numberOf(name), name]));

/** The call at whose entry a thread has stopped. */
export function callAt(thread: Thread, surroundings: Surroundings): SystemCall {
  const info = thread.callInfo;
  return new SystemCall(thread, surroundings, NAMES.get(info.readUInt32LE(24)) as CallName, info);
}

async function serveCall(call: SystemCall): Promise<void> {
  let answer: Answer;
  try {
    answer = await HANDLERS[call.name]?.(call);
  } catch (error) {
    if (!(error instanceof CallFailed)) throw error;
    answer = -error.errno;
  } finally {
    call.putAway();
  }
  if (answer !== undefined) call.finish(answer);
}

/** Gives the signal that the thread is to get. */
async function serveSignal(
  thread: Thread,
  signal: number,
  surroundings: Surroundings,
): Promise<number> {
  if (signal === SIGSEGV && thread.space.pages.size > 0) return serveFault(thread, surroundings);
  const info = thread.signalInfo;
  if (unmask(info)) thread.signalInfo = info;
  return signal;
}

/** Runs a thread that is stopped, until it is `Gone`. */
export async function follow(
  thread: Thread,
  surroundings: Surroundings,
  adoptChild: (parent: Thread, event: number) => Promise<void>,
): Promise<never> {
  for (let stop: Stop = await thread.resume(Resume.freely); ; ) {
    const { event, signal } = stop;
    let passedOn = 0;
    if (event === Event.seccomp) await serveCall(callAt(thread, surroundings));
    else if (event === Event.none) passedOn = await serveSignal(thread, signal, surroundings);
    else if (event !== Event.stop) await adoptChild(thread, event);
    // A thread that job control has stopped stays so, until a SIGCONT brings another stop.
    const isStopped = event === Event.stop && signal !== SIGTRAP;
    stop = await thread.resume(isStopped ? Resume.onlyListen : Resume.freely, passedOn);
  }
}
