// A driver for memory-mapped registers: it claims their addresses, maps them, checks that the
// chip is there, and talks to it with readl and writel.
//
//   kmod insmod modules/adder_chip.ts
//   kmod insmod modules/adder.ts
//   kmod write /dev/adder 40; kmod write /dev/adder 2
//   kmod cat /sys/kernel/debug/adder
import {
  debugfs_create_regset32,
  debugfs_lookup_and_remove,
  type debugfs_regset32,
  defineModule,
  EBUSY,
  ENODEV,
  ENOMEM,
  type file,
  type file_operations,
  type IoPtr,
  ioremap,
  iounmap,
  kstrtou32_from_user,
  MISC_DYNAMIC_MINOR,
  misc_deregister,
  misc_register,
  miscdevice,
  readl,
  release_mem_region,
  request_mem_region,
  THIS_MODULE,
  type UserPtr,
  u32,
  variable,
  writel,
} from "kmod";
import {
  ADDER_ID,
  ADDER_INPUT,
  ADDER_MAGIC,
  ADDER_RESET,
  ADDER_SIZE,
  ADDER_START,
  ADDER_SUM,
} from "./adder_registers.ts";

const registers: debugfs_regset32 = {
  regs: [
    { name: "ID", offset: ADDER_ID },
    { name: "SUM", offset: ADDER_SUM },
  ],
  base: null,
};

function adder_write(_file: file, from: UserPtr, count: number): number {
  const value = variable(u32);
  const err = kstrtou32_from_user(from, count, 0, value);
  if (err) return err;
  writel(value.value, registers.base!.add(ADDER_INPUT));
  return count;
}

const fops: file_operations = { owner: THIS_MODULE, write: adder_write };
const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "adder", fops });

function start(base: IoPtr): number {
  // Where nothing answers, a read gives all ones.
  if (readl(base.add(ADDER_ID)) !== ADDER_MAGIC) return -ENODEV;
  writel(1, base.add(ADDER_RESET));
  const err = misc_register(misc);
  if (!err) debugfs_create_regset32("adder", 0o444, null, registers);
  return err;
}

function let_go(): void {
  iounmap(registers.base);
  release_mem_region(ADDER_START, ADDER_SIZE);
}

export default defineModule({
  name: "adder",
  license: "GPL",
  description: "A driver for a chip that adds",
  init() {
    if (!request_mem_region(ADDER_START, ADDER_SIZE, "adder")) return -EBUSY;
    registers.base = ioremap(ADDER_START, ADDER_SIZE);
    const err = registers.base ? start(registers.base) : -ENOMEM;
    if (err) let_go();
    return err;
  },
  exit() {
    debugfs_lookup_and_remove("adder", null);
    misc_deregister(misc);
    let_go();
  },
});
