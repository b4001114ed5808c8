// Using another module's export if it is loaded, without depending on it.

import { badArgument } from "../core/exceptions.ts";
import { LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { acquire } from "../data/accesses.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { __module_get, module_put } from "./references.ts";
import { exportedSymbols } from "./symbols.ts";

/**
 * What a loaded module exports under this name with EXPORT_SYMBOL_GPL, or null. That module stays
 * until `symbol_put`. Give the type too: `symbol_get<(amount: number) => void>("post")`.
 */
export function symbol_get<Value = unknown>(name: CString): Value | null {
  const symbol = exportedSymbols().get(stringOf(name));
  if (symbol && !symbol.gplOnly) {
    logLine(LOGLEVEL_WARNING, `failing symbol_get of non-GPLONLY symbol ${stringOf(name)}.`);
  }
  if (!symbol?.gplOnly || symbol.owner.state !== "live") return null;
  __module_get(symbol.owner);
  acquire(symbol.owner);
  return symbol.value as Value;
}

/** Drops the reference that `symbol_get` took for this name. */
export function symbol_put(name: CString): void {
  const symbol = exportedSymbols().get(stringOf(name));
  if (!symbol) badArgument(`no loaded module exports "${stringOf(name)}"`);
  module_put(symbol.owner);
}
