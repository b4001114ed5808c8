// Events about kobjects. No udev listens here, so /sys/kernel/uevent_seqnum counts them and
// /sys/kernel/debug/uevents shows the latest.

import { type Blocking, perKernel } from "../../core/context.ts";
import { EINVAL, ENOMEM } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { LOGLEVEL_WARNING, logLine } from "../../core/log.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { describeValue } from "../../data/cast.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { itemsOf, type NullTerminated } from "../../data/table.ts";
import { warn } from "../../printk/bug.ts";
import { formatText } from "../../printk/vsprintf.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { builtin } from "../builtin.ts";
import type { Inode } from "../inode.ts";
import { textFile } from "../text-file.ts";
import { pathOf } from "./files.ts";
import type { kobj_uevent_env, kobject, kset } from "./types.ts";
import { commandFile, valueFile } from "./value-file.ts";

/** The event for a kobject that has appeared. */
export const KOBJ_ADD: number = 0;
/** The event for a kobject that is going. It is sent by itself if KOBJ_ADD was. */
export const KOBJ_REMOVE: number = 1;
/** The event for a change of state. */
export const KOBJ_CHANGE: number = 2;
/** The event for a new name or parent. */
export const KOBJ_MOVE: number = 3;
/** The event for something that has come online. */
export const KOBJ_ONLINE: number = 4;
/** The event for something that has gone offline. */
export const KOBJ_OFFLINE: number = 5;
/** The event for a device that has got a driver. */
export const KOBJ_BIND: number = 6;
/** The event for a device that has lost its driver. */
export const KOBJ_UNBIND: number = 7;

const ACTIONS = ["add", "remove", "change", "move", "online", "offline", "bind", "unbind"];
const MAX_VARIABLES = 64;
const EVENTS_KEPT = 256;

const events = perKernel(() => ({
  sent: 0,
  latest: [] as string[],
}));

/** Adds `NAME=value` to an event, from a `uevent` method. Gives 0, or -ENOMEM past 64 of them. */
export function add_uevent_var(env: kobj_uevent_env, format: CString, ...args: unknown[]): number {
  if (env.envp.length >= MAX_VARIABLES) {
    warn("add_uevent_var: too many keys");
    return -ENOMEM;
  }
  env.envp.push(formatText(format, args));
  return 0;
}

function nearestSet(kobj: kobject | null): kset | null {
  for (let above = kobj; above; above = above.parent) if (above.kset) return above.kset;
  return null;
}

export function* sendUevent(
  kobj: kobject,
  action: number,
  extra: readonly CString[],
): Blocking<number> {
  might_sleep();
  const verb =
    ACTIONS[action] ?? badArgument(`${describeValue(action)} is no action such as KOBJ_CHANGE`);
  const path = pathOf(kobj);
  const set = marked(() => nearestSet(kobj));
  if (!set || !path) return -EINVAL;
  const { filter, name, uevent } = set.uevent_ops ?? {};
  if (filter && !(yield* call(filter, kobj))) return 0;
  const subsystem = name ? yield* call(name, kobj) : set.kobj.name;
  if (!subsystem) return 0;
  const envp = [`ACTION=${verb}`, `DEVPATH=${path}`, `SUBSYSTEM=${stringOf(subsystem)}`];
  for (const variable of extra) if (add_uevent_var({ envp }, "%s", variable)) return -ENOMEM;
  const error = uevent ? yield* call(uevent, kobj, { envp }) : 0;
  if (error) return error;

  const log = events();
  if (kobj.$state && action === KOBJ_ADD) kobj.$state.announced = true;
  if (kobj.$state && action === KOBJ_REMOVE) kobj.$state.announced = false;
  log.latest.push(`${envp.join(" ")} SEQNUM=${++log.sent}\n`);
  if (log.latest.length > EVENTS_KEPT) log.latest.shift();
  return 0;
}

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** The variables for what follows the action: nothing, or a UUID and any `KEY=value` pairs. */
function requestedVariables([uuid, ...pairs]: string[]): string[] | undefined {
  if (uuid === undefined) return ["SYNTH_UUID=0"];
  if (!UUID.test(uuid) || !pairs.every((pair) => /^[a-z\d]+=[a-z\d]+$/i.test(pair)))
    return undefined;
  return [`SYNTH_UUID=${uuid}`, ...pairs.map((pair) => `SYNTH_ARG_${pair}`)];
}

/** Sends the event that a line written to a `uevent` file asks for. Gives 0 or a negative errno. */
export function* synthesizeUevent(kobj: kobject, line: string): Blocking<number> {
  const refuse = (problem: string, error: number): number => {
    logLine(LOGLEVEL_WARNING, `synth uevent: ${pathOf(kobj)}: ${problem}`);
    return error;
  };
  const [verb = "", ...words] = line.split(" ");
  const action = ACTIONS.indexOf(verb);
  if (action < 0) return refuse("unknown uevent action string", -EINVAL);
  const variables = requestedVariables(words);
  if (!variables) return refuse("incorrect uevent action arguments", -EINVAL);
  // Only what is in a kset has events, and the rest have nobody to tell.
  const error = marked(() => nearestSet(kobj)) ? yield* sendUevent(kobj, action, variables) : 0;
  return error && refuse("failed to send uevent", error);
}

/** The write-only `uevent` file of a module, a bus or a driver. */
export function ueventFile(kobj: () => kobject): Inode {
  return commandFile((request) => synthesizeUevent(kobj(), request));
}

export function* announceRemoval(kobj: kobject): Blocking<void> {
  if (kobj.$state?.announced) yield* sendUevent(kobj, KOBJ_REMOVE, []);
}

/** Tells user space of an event. Gives -EINVAL unless it or an ancestor is in a kset. May sleep. */
export const kobject_uevent = exportSymbol((kobj: kobject, action: number) =>
  sendUevent(kobj, action, []),
);

/** As `kobject_uevent`, with a list of `NAME=value` strings. May sleep. */
export const kobject_uevent_env = exportSymbol(
  (kobj: kobject, action: number, envp: NullTerminated<CString> | null) =>
    sendUevent(kobj, action, itemsOf(envp)),
);

/** Makes the files that show uevents. */
export function initUevents(): void {
  builtin("/sys/kernel/uevent_seqnum", () => valueFile(() => events().sent));
  builtin("/sys/kernel/debug/uevents", () => textFile(() => events().latest.join("")));
}
