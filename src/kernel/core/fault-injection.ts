import { running } from "./context.ts";
import type { Site } from "./site.ts";

/** A call that is allowed to fail on real Linux. */
export interface FaultPoint {
  readonly kind: "allocation" | "registration";
  /** The module's call, whose `callee` names the function. */
  readonly site: Site;
}

export type FaultInjector = (point: FaultPoint) => boolean;

/** Whether this call is to fail. Every allocator and registration asks once, before any effect. */
export function shouldFail(kind: FaultPoint["kind"]): boolean {
  const { kernel, site, task } = running;
  if (!kernel.faultInjector || !site || !task.module) return false;
  return kernel.faultInjector({ kind, site });
}
