// A table of squares in /proc, as long as you like: seq_file asks for one row at a time.
//
//   kmod modprobe squares rows=5
//   kmod cat /proc/squares
//   kmod read --offset 18 /proc/squares 9
import {
  defineModule,
  ENOMEM,
  module_param,
  proc_create_seq,
  remove_proc_entry,
  SEQ_START_TOKEN,
  type seq_operations,
  seq_printf,
  seq_puts,
  uint,
} from "kmod";

const rows = module_param(uint, 10, 0o444, "How many squares");

// A record can be any value but null. Here it is the position itself, and 0 is the header.
function record_at(position: number): unknown {
  if (position === 0) return SEQ_START_TOKEN;
  return position <= rows.value ? position : null;
}

const squares_ops: seq_operations = {
  // Runs at each read, so it has to find its place again. A lock would be taken here.
  start: (_m, pos) => record_at(pos.value),

  // The position advances even when there is no next record.
  next: (_m, _v, pos) => record_at(++pos.value),

  // Runs after each start, whatever that gave. A lock would be released here.
  stop() {},

  show(m, v) {
    if (v === SEQ_START_TOKEN) seq_puts(m, "n square\n");
    else seq_printf(m, "%u %6llu\n", v, BigInt(v) ** 2n);
    return 0;
  },
};

export default defineModule({
  name: "squares",
  license: "GPL",
  description: "A table of squares, through seq_file",
  params: { rows },
  init: () => (proc_create_seq("squares", 0o444, null, squares_ops) ? 0 : -ENOMEM),
  exit: () => remove_proc_entry("squares", null),
});
