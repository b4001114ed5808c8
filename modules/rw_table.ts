// A table of account balances behind an rw_semaphore. Any number of tasks read it at once, and none
// ever sees half a transfer: the total is always the same. Write "FROM TO AMOUNT" to move money.
//
//     kmod insmod modules/rw_table.ts
//     kmod write /dev/accounts '0 2 30'
//     kmod cat /dev/accounts
import {
  array,
  char,
  copy_from_user,
  DECLARE_RWSEM,
  defineModule,
  down_read_interruptible,
  EFAULT,
  EINVAL,
  ENOENT,
  ERANGE,
  ERESTARTSYS,
  type file_operations,
  guard,
  MISC_DYNAMIC_MINOR,
  miscdevice,
  module_misc_device,
  rwsem_write,
  scnprintf,
  simple_read_from_buffer,
  sizeof,
  sscanf,
  THIS_MODULE,
  uint,
  up_read,
  variable,
} from "kmod";

const ACCOUNTS = 4;

const table_lock = DECLARE_RWSEM(); // guards the balances
const balances = variable(array(uint, ACCOUNTS), [100, 100, 100, 100]);

function transfer(from: number, to: number, amount: number): number {
  // The check and the change share one hold. Checking as a reader first would leave a gap.
  using _ = guard(rwsem_write, table_lock);
  const source = balances.add(from);
  if (source.value < amount) return -ERANGE;
  source.value -= amount;
  balances.add(to).value += amount;
  return 0;
}

const fops: file_operations = {
  owner: THIS_MODULE,

  read(_file, buf, count, ppos) {
    const text = variable(array(char, 64));
    let length = 0;
    let total = 0;
    if (down_read_interruptible(table_lock)) return -ERESTARTSYS;
    for (const balance of balances) {
      length += scnprintf(text.add(length), sizeof(text) - length, "%u ", balance);
      total += balance;
    }
    up_read(table_lock);
    length += scnprintf(text.add(length), sizeof(text) - length, "(total %u)\n", total);
    return simple_read_from_buffer(buf, count, ppos, text, length);
  },

  write(_file, buf, count) {
    const text = variable(array(char, 32), "");
    const from = variable(uint);
    const to = variable(uint);
    const amount = variable(uint);
    if (count >= sizeof(text)) return -EINVAL;
    if (copy_from_user(text, buf, count)) return -EFAULT;
    if (sscanf(text, "%u %u %u", from, to, amount) !== 3) return -EINVAL;
    if (from.value >= ACCOUNTS || to.value >= ACCOUNTS) return -ENOENT;
    return transfer(from.value, to.value, amount.value) || count;
  },
};

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "accounts", fops });

export default defineModule({
  name: "rw_table",
  license: "GPL",
  description: "A table with many readers and one writer at a time",
  ...module_misc_device(misc),
});
