// The devices with major number 1: /dev/null, zero, full, random, urandom and kmsg.

import { EFAULT, ENOSPC } from "../../core/errno.ts";
import { readable } from "../../data/cstring.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { builtin } from "../../fs/builtin.ts";
import { MKDEV } from "../../fs/device-numbers.ts";
import type { File, file_operations } from "../../fs/file.ts";
import { S_IFCHR } from "../../fs/flags.ts";
import { Inode, symlink } from "../../fs/inode.ts";
import { noop_llseek } from "../../fs/libfs.ts";
import { valueFile } from "../../fs/sysfs/value-file.ts";
import { get_random_u8 } from "../../lib/math/random.ts";
import type { vm_area_struct } from "../../mm/mmap/vma.ts";
import { clear_user, copy_to_user } from "../../uaccess/uaccess.ts";
import { builtinDrivers } from "./cdev.ts";
import { kmsgOperations } from "./kmsg.ts";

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
  read(_file, buf, count) {
    const missed = clear_user(buf, count);
    return missed ? count - missed || -EFAULT : count;
  },
};

function mapZeros(_file: File, vma: vm_area_struct): number {
  vma.$state.anonymous = new Map();
  return 0;
}

const randomBytes: file_operations = {
  ...sink,
  llseek: noop_llseek,
  read(_file, buf, count) {
    for (let done = 0; done < count; done += PAGE_SIZE) {
      const bytes = new Uint8Array(Math.min(PAGE_SIZE, count - done)).map(get_random_u8);
      const missed = copy_to_user(buf.add(done), readable(bytes), bytes.length);
      if (missed) return done + bytes.length - missed || -EFAULT;
    }
    return count;
  },
};

const DEVICES = new Map<number, [name: string, operations: file_operations, mode?: number]>([
  [3, ["null", sink]],
  [5, ["zero", { ...zeros, mmap: mapZeros }]],
  [7, ["full", { ...zeros, write: () => -ENOSPC }]],
  [8, ["random", randomBytes]],
  [9, ["urandom", randomBytes]],
  [11, ["kmsg", kmsgOperations, 0o644]],
]);

function describeInSysfs(name: string, minor: number, mode: number): void {
  const home = `devices/virtual/mem/${name}`;
  const variables = `MAJOR=${MEM_MAJOR}\nMINOR=${minor}\nDEVNAME=${name}\nDEVMODE=0${mode.toString(8)}`;
  builtin(`/sys/${home}/dev`, () => valueFile(() => `${MEM_MAJOR}:${minor}`));
  builtin(`/sys/${home}/uevent`, () => valueFile(() => variables));
  builtin(`/sys/class/mem/${name}`, () => symlink(`../../${home}`));
}

/** Makes /dev/null and its kin. */
export function initMemDevices(): void {
  builtinDrivers.set(MEM_MAJOR, (minor) => DEVICES.get(minor)?.[1]);
  for (const [minor, [name, , mode = 0o666]] of DEVICES) {
    describeInSysfs(name, minor, mode);
    builtin(`/dev/${name}`, () => {
      const node = new Inode(S_IFCHR | mode);
      node.i_rdev = MKDEV(MEM_MAJOR, minor);
      return node;
    });
  }
}
