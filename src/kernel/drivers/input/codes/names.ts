// From numbers back to names, for people to read.
import * as buttons from "./buttons.ts";
import * as events from "./events.ts";
import * as keys from "./keys.ts";
import * as specialKeys from "./special-keys.ts";

let names: Map<string, string> | undefined;

/** The constant with this value in a family such as "EV", "KEY" or "INPUT_PROP", or else "?". */
export function codeName(family: string, value: number): string {
  names ??= new Map(
    Object.entries({ ...events, ...keys, ...specialKeys, ...buttons }).map(([name, code]) => {
      const prefix = /^(INPUT_PROP|[A-Z]+)/.exec(name)?.[0];
      return [`${prefix === "BTN" ? "KEY" : prefix} ${code}`, name];
    }),
  );
  return names.get(`${family} ${value}`) ?? "?";
}

/** The name of an event's code, which depends on its type. */
export function eventCodeName(type: number, code: number): string {
  return codeName(codeName("EV", type).slice("EV_".length), code);
}
