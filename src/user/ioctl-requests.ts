// An ioctl's request, given by name.
import * as evdev from "../kernel/drivers/input/ioctl-numbers.ts";
import type { File } from "../kernel/fs/file.ts";
import { FIONREAD } from "../kernel/fs/ioctl.ts";
import { _IOC_TYPE } from "../kernel/fs/ioctl-numbers.ts";
import { listModules } from "../kernel/module/proc.ts";
import * as soundcard from "../kernel/sound/soundcard.ts";
import { nearest } from "./suggest.ts";

/** The requests that Linux's own headers name. */
function standardRequests(): Map<string, number> {
  const constants = Object.entries({ FIONREAD, ...evdev, ...soundcard });
  return new Map(
    constants.filter(
      (entry): entry is [string, number] =>
        typeof entry[1] === "number" && _IOC_TYPE(entry[1]) > 0x40,
    ),
  );
}

/** Looks in the file's own modules, then in the others, newest first, then in Linux's headers. */
export function requestNamed(name: string, file: File): number | undefined {
  for (const { statics, exports } of [...file.pinned.toReversed(), ...listModules()]) {
    const value = [exports[name], statics.get(name)].find(Number.isInteger);
    if (typeof value === "number") return value >>> 0;
  }
  return standardRequests().get(name);
}

/** What to say of a name that `requestNamed` does not know. */
export function unknownRequest(name: string): string {
  const names = listModules()
    .reverse()
    .flatMap(({ statics, exports }) => [...statics, ...Object.entries(exports)])
    .flatMap(([each, value]) => (Number.isInteger(value) ? [each] : []));
  const near = nearest(name, [...standardRequests().keys(), ...names]);
  return `no loaded module has a constant named ${name}${near ? ` (did you mean ${near}?)` : ""}`;
}
