// Putting a handler on a line, and taking it off.

import type { Blocking } from "../core/context.ts";
import { EBUSY, EINVAL, ENOMEM, ENOTCONN } from "../core/errno.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { here, type LabelledSite, report } from "../core/report.ts";
import { exportSymbol } from "../core/symbol.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { samePointer } from "../data/pointer.ts";
import { requireFunction, requireInteger } from "../objects/arguments.ts";
import { register } from "../objects/registration.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { Action, type Request } from "./action.ts";
import { BAD_FREE_IRQ } from "./findings.ts";
import {
  IRQF_COND_ONESHOT,
  IRQF_NO_AUTOEN,
  IRQF_NOBALANCING,
  IRQF_ONESHOT,
  IRQF_PROBE_SHARED,
  IRQF_SHARED,
  IRQF_TRIGGER_MASK,
  type irq_handler_t,
} from "./flags.ts";
import { type IrqLine, lineNumbered } from "./line.ts";

function describeFlags({ flags, name }: Request): string {
  return `${flags.toString(16).padStart(8, "0")} (${name})`;
}

/** Whether the request can join the line's first handler. It may take on that one's flags. */
function agrees(line: IrqLine, request: Request, first: Request): boolean {
  if (first.flags & IRQF_ONESHOT && request.flags & IRQF_COND_ONESHOT)
    request.flags |= IRQF_ONESHOT;
  return (
    (first.flags & request.flags & IRQF_SHARED) !== 0 &&
    ((first.flags ^ request.flags) & IRQF_ONESHOT) === 0 &&
    (line.trigger === 0 || line.trigger === (request.flags & IRQF_TRIGGER_MASK))
  );
}

/** Gives 0 if the line can take the request, having set its trigger. */
function admit(line: IrqLine, request: Request): number {
  const first = line.actions[0]?.request;
  if (!(request.flags & IRQF_TRIGGER_MASK)) request.flags |= line.trigger;
  if (first && !agrees(line, request, first)) {
    const mismatch = `irq ${line.number}. ${describeFlags(request)} vs. ${describeFlags(first)}`;
    if (!(request.flags & IRQF_PROBE_SHARED))
      logLine(LOGLEVEL_ERR, `genirq: Flags mismatch ${mismatch}`);
    return -EBUSY;
  }
  if (!request.handler && !(request.flags & IRQF_ONESHOT)) {
    const who = `${request.name} (irq ${line.number})`;
    logLine(
      LOGLEVEL_ERR,
      `genirq: Threaded irq requested with handler=NULL and !ONESHOT for ${who}`,
    );
    return -EINVAL;
  }
  return line.setTrigger(request.flags & IRQF_TRIGGER_MASK);
}

/** The number that firmware gives a device whose interrupt is wired to nothing. */
const IRQ_NOTCONNECTED = 2 ** 31;

function attach(line: IrqLine, action: Action): void {
  const { flags } = action.request;
  if (line.actions.length === 0) {
    line.started = !(flags & IRQF_NO_AUTOEN);
    line.depth = line.started ? 0 : 1;
    if (flags & IRQF_NOBALANCING) line.pinned = true;
  }
  line.actions = [...line.actions, action];
  line.everRequested = true;
  line.spurious.restart();
}

function detach(line: IrqLine, action: Action): void {
  line.actions = line.actions.filter((other) => other !== action);
  if (line.actions.length === 0) {
    line.started = false;
    line.latched = false;
  }
  line.update();
}

/**
 * As `request_irq`, with a `threadFunction` that may sleep. It runs in a thread of its own when
 * `handler` returns IRQ_WAKE_THREAD. With no handler, `flags` needs IRQF_ONESHOT. May sleep.
 */
export function request_threaded_irq<Cookie>(
  irq: number,
  handler: irq_handler_t<Cookie> | null,
  threadFunction: irq_handler_t<Cookie> | null,
  flags: number,
  name: CString | null,
  dev_id: Cookie,
): number {
  might_sleep();
  if (requireInteger(irq, "the line") >>> 0 === IRQ_NOTCONNECTED) return -ENOTCONN;
  const line = lineNumbered(Number(irq));
  const request: Request = {
    irq: Number(irq),
    handler: handler ? requireFunction(handler, "the handler") : null,
    threadFunction: threadFunction ? requireFunction(threadFunction, "the thread function") : null,
    flags: requireInteger(flags, "the flags"),
    name: name === null ? "(null)" : stringOf(name),
    cookie: dev_id ?? null,
  };
  if (request.flags & IRQF_SHARED && (!dev_id || request.flags & IRQF_NO_AUTOEN)) return -EINVAL;
  if (!line || (!handler && !threadFunction)) return -EINVAL;
  if (shouldFail("registration")) return -ENOMEM;
  const error = admit(line, request);
  if (error) return error;

  const action = new Action(request, () => line.threadDone());
  attach(line, action);
  action.registration = register({
    what: action.what,
    undo: "free_irq",
    uses: [dev_id],
    revoke() {
      action.abandon();
      detach(line, action);
    },
  });
  return 0;
}

/**
 * Has `handler(irq, dev_id)` called in hard interrupt context for each interrupt on a line, from
 * this moment on. Gives 0, -EINVAL, -EBUSY if the line is taken, or -ENOMEM. May sleep.
 */
export function request_irq<Cookie>(
  irq: number,
  handler: irq_handler_t<Cookie> | null,
  flags: number,
  name: CString | null,
  dev_id: Cookie,
): number {
  const allFlags = requireInteger(flags, "the flags") | IRQF_COND_ONESHOT;
  return request_threaded_irq(irq, handler, null, allFlags, name, dev_id);
}

export function actionOf(irq: number, cookie: unknown): Action | undefined {
  return lineNumbered(irq)?.actions.find(({ request }) =>
    samePointer(request.cookie, cookie ?? null),
  );
}

export function* freeHandler(irq: number, dev_id: unknown): Blocking<string | null> {
  might_sleep();
  const line = lineNumbered(requireInteger(irq, "the line"));
  if (!line) return null;
  const action = actionOf(line.number, dev_id);
  if (!action) {
    const requests = line.actions.map(
      ({ site }): LabelledSite => ["requested with another here", site],
    );
    report(BAD_FREE_IRQ, {
      message: `IRQ ${irq} has no handler ${requests.length > 0 ? "with this cookie" : "to free"}`,
      sites: [here("freed here"), ...requests],
      headline: `Trying to free already-free IRQ ${irq}`,
    });
    return null;
  }
  detach(line, action);
  yield* line.synchronize([action]);
  action.registration?.end();
  action.retire();
  return action.request.name;
}

/**
 * Removes the handler that was requested with `dev_id`, and waits for it and its thread to finish.
 * Gives its name, or null if there was none. May sleep.
 */
export const free_irq = exportSymbol(freeHandler);
