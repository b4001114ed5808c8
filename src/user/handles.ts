// `fd:N`: open files that outlive the command that opened them.
import { type Blocking, perKernel } from "../kernel/core/context.ts";
import { EBADF, EMFILE, ENOENT } from "../kernel/core/errno.ts";
import { installFile, MAX_DESCRIPTORS } from "../kernel/fs/descriptors.ts";
import type { File } from "../kernel/fs/file.ts";
import { O_NONBLOCK, O_RDONLY, O_RDWR, O_WRONLY } from "../kernel/fs/flags.ts";
import { sys_open } from "../kernel/fs/open.ts";
import type { Process } from "./process.ts";
import { adviseOnPath } from "./suggest.ts";

const FIRST_HANDLE = 3;

const table = perKernel(() => ({ files: new Map<string, File>(), lowestFree: FIRST_HANDLE }));

export const ACCESS_MODES = { r: O_RDONLY, w: O_WRONLY, rw: O_RDWR };

/** The files that `kmod open` holds, by `fd:N`. */
export function heldFiles(): ReadonlyMap<string, File> {
  return table().files;
}

/** Takes a reference to the file, and gives the lowest free N, or -EMFILE. */
export function hold(file: File): number {
  const held = table();
  if (held.files.size >= MAX_DESCRIPTORS) return -EMFILE;
  while (held.files.has(`fd:${held.lowestFree}`)) held.lowestFree++;
  held.files.set(`fd:${held.lowestFree}`, file);
  file.references++;
  return held.lowestFree;
}

/** Moves a held file to a descriptor of the current process, and gives that, or -EBADF. */
export function letGo(handle: string): number {
  const held = table();
  const file = held.files.get(handle);
  if (!file) return -EBADF;
  held.files.delete(handle);
  held.lowestFree = Math.min(held.lowestFree, Number(handle.slice("fd:".length)));
  return installFile(file);
}

function duplicate(handle: string): number {
  const file = table().files.get(handle);
  if (!file) return -EBADF;
  file.references++;
  return installFile(file);
}

/** Gives a descriptor of the current process. A held file keeps the flags that it was opened with. */
export function* openFile(
  process: Process,
  { file, nonblock }: { file: string; nonblock?: boolean },
  flags: number,
): Blocking<number> {
  const fd = file.startsWith("fd:")
    ? duplicate(file)
    : yield* sys_open(file, flags | (nonblock ? O_NONBLOCK : 0));
  if (fd === -ENOENT) process.hint(() => adviseOnPath(file));
  return process.check(fd, file);
}
