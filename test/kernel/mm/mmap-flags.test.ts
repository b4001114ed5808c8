// The flags with which a shared mapping reaches a driver. Linux: do_mmap() in mm/mmap.c.
import { expect, it } from "vitest";
import * as k from "../../../src/index.ts";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { MAP_SHARED, PROT_READ, PROT_WRITE, sys_mmap } from "../../../src/kernel/mm/mmap/mmap.ts";
import { loaded } from "../fs/session.ts";

const READABLE = k.VM_READ | k.VM_MAYREAD | k.VM_MAYEXEC | k.VM_MAYSHARE;
const MAY_WRITE = READABLE | k.VM_SHARED | k.VM_MAYWRITE;

function* map(access, protection) {
  return yield* sys_mmap(4096, protection, MAP_SHARED, yield* sys_open("/dev/d", access), 0);
}

function device() {
  return loaded(`const fops = { mmap(file, vma) { pr_info("%lu\\n", vma.vm_flags); return 0; } };
    const misc = { minor: MISC_DYNAMIC_MINOR, name: "d", fops };
    const init = () => misc_register(misc);`);
}

it.each([
  ["can never be written", k.O_RDONLY, PROT_READ, READABLE],
  ["may be made writable", k.O_RDWR, PROT_READ, MAY_WRITE],
  ["is writable", k.O_RDWR, PROT_READ | PROT_WRITE, MAY_WRITE | k.VM_WRITE],
])("tells the driver of a mapping that %s", (_, access, protection, flags) => {
  const machine = device();
  expect(machine.run(map(access, protection))).toBeGreaterThan(0);
  expect(machine.dmesg.at(-1)).toBe(String(flags));
});

it.each([
  ["writable mapping of a read-only file", k.O_RDONLY],
  ["mapping of a write-only file", k.O_WRONLY],
])("refuses a %s", (_, access) => {
  expect(device().run(map(access, PROT_WRITE))).toBe(-k.EACCES);
});
