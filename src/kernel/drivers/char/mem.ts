// /dev/null, /dev/zero and /dev/full.
import { EFAULT, ENOSPC } from "../../core/errno.ts";
import { builtin } from "../../fs/builtin.ts";
import type { File, file_operations } from "../../fs/file.ts";
import { S_IFCHR } from "../../fs/flags.ts";
import { Inode } from "../../fs/inode.ts";
import { clear_user } from "../../fs/uaccess.ts";
import { builtinDrivers } from "./cdev.ts";
import { MKDEV } from "./device-numbers.ts";

const MEM_MAJOR = 1;

function rewind(file: File): number {
  file.f_pos = 0;
  return 0;
}

const sink: file_operations = {
  llseek: rewind,
  read: () => 0,
  write: (_file, _buf, count) => count,
};
const zeros: file_operations = {
  ...sink,
  read: (_file, buf, count) => (clear_user(buf, count) ? -EFAULT : count),
};

const DEVICES = new Map<number, [name: string, operations: file_operations]>([
  [3, ["null", sink]],
  [5, ["zero", zeros]],
  [7, ["full", { ...zeros, write: () => -ENOSPC }]],
]);

builtinDrivers.set(MEM_MAJOR, (minor) => DEVICES.get(minor)?.[1]);

for (const [minor, [name]] of DEVICES) {
  builtin(`/dev/${name}`, () => {
    const node = new Inode(S_IFCHR | 0o666);
    node.i_rdev = MKDEV(MEM_MAJOR, minor);
    return node;
  });
}
