import { currentModule, perKernel, running } from "../core/context.ts";
import type { Site } from "../core/site.ts";

/** C's `static` inside a macro: state for each line that asks, fresh at each load of its module. */
export function perSite<State>(create: () => State): () => State {
  const loads = perKernel(() => new WeakMap<object, Map<Site | undefined, State>>());
  return () => {
    const load = currentModule() ?? running.kernel;
    const states = loads().get(load) ?? new Map<Site | undefined, State>();
    const state = states.get(running.site) ?? create();
    loads().set(load, states.set(running.site, state));
    return state;
  };
}
