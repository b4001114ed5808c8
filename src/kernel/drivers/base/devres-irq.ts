// Interrupt handlers that are freed when their driver is unbound.

import type { Blocking } from "../../core/context.ts";
import { exportSymbol } from "../../core/symbol.ts";
import type { CString } from "../../data/cstring.ts";
import { IRQF_COND_ONESHOT, type irq_handler_t } from "../../irq/flags.ts";
import { lineNumbered } from "../../irq/line.ts";
import { free_irq, freeHandler, request_threaded_irq } from "../../irq/request.ts";
import { requireInteger } from "../../objects/arguments.ts";
import { dev_name } from "./accessors.ts";
import { manage, unmanage } from "./devres.ts";
import type { device } from "./types.ts";

/** `request_threaded_irq`, undone when the driver is unbound. May sleep. */
export function devm_request_threaded_irq<Cookie>(
  dev: device,
  irq: number,
  handler: irq_handler_t<Cookie> | null,
  threadFunction: irq_handler_t<Cookie> | null,
  flags: number,
  name: CString | null,
  dev_id: Cookie,
): number {
  const deviceName = dev_name(dev);
  const error = request_threaded_irq(
    irq,
    handler,
    threadFunction,
    flags,
    name ?? deviceName,
    dev_id,
  );
  if (error) return error;
  const registration = lineNumbered(Number(irq))?.actions.at(-1)?.registration;
  manage(dev, {
    keys: [free_irq, irq, dev_id],
    release: () => freeHandler(irq, dev_id),
    abandon: () => registration?.revoke(),
  });
  return 0;
}

/** `request_irq`, undone when the driver is unbound. May sleep. */
export function devm_request_irq<Cookie>(
  dev: device,
  irq: number,
  handler: irq_handler_t<Cookie>,
  flags: number,
  name: CString | null,
  dev_id: Cookie,
): number {
  const allFlags = requireInteger(flags, "the flags") | IRQF_COND_ONESHOT;
  return devm_request_threaded_irq(dev, irq, handler, null, allFlags, name, dev_id);
}

/** Frees a managed handler early. May sleep. */
export const devm_free_irq = exportSymbol(function* (
  dev: device,
  irq: number,
  dev_id: unknown,
): Blocking<void> {
  unmanage(dev, free_irq, irq, dev_id);
  yield* freeHandler(irq, dev_id);
});
