// A list of blocked ports that readers walk with no lock, under RCU. Write a port to block it, and
// its negative to let it through again.
//
//     kmod insmod modules/rcu_list.ts
//     kmod write /dev/blocked_ports 23
//     kmod write /dev/blocked_ports 8080
//     kmod write /dev/blocked_ports -23
//     kmod cat /dev/blocked_ports
import {
  array,
  cast,
  char,
  DEFINE_MUTEX,
  defineModule,
  EEXIST,
  ENOENT,
  ENOMEM,
  ENOSPC,
  ERANGE,
  type file_operations,
  GFP_KERNEL,
  guard,
  int,
  kfree,
  kfree_rcu,
  kmalloc,
  kstrtoint_from_user,
  LIST_HEAD,
  list_add_tail_rcu,
  list_count_nodes,
  list_del_rcu,
  list_for_each_entry,
  list_for_each_entry_rcu,
  list_for_each_entry_safe,
  list_head,
  lockdep_assert_held,
  MISC_DYNAMIC_MINOR,
  misc_deregister,
  misc_register,
  miscdevice,
  mutex,
  type Ptr,
  rcu_head,
  rcu_read_lock,
  rcu_read_unlock,
  scnprintf,
  simple_read_from_buffer,
  sizeof,
  struct,
  THIS_MODULE,
  u16,
  variable,
} from "kmod";

const MAX_RULES = 16;

const rule = struct({ node: list_head, port: u16, rcu: rcu_head });

const rules = LIST_HEAD();
const update_lock = DEFINE_MUTEX(); // keeps updaters apart; readers never take it

function find(port: number): Ptr<typeof rule> | null {
  lockdep_assert_held(update_lock);
  for (const entry of list_for_each_entry(rules, rule, "node")) {
    if (entry.port === port) return entry;
  }
  return null;
}

function block(port: number): number {
  using _ = guard(mutex, update_lock);
  if (find(port)) return -EEXIST;
  if (list_count_nodes(rules) === MAX_RULES) return -ENOSPC;
  const entry = cast(rule, kmalloc(sizeof(rule), GFP_KERNEL));
  if (!entry) return -ENOMEM;
  // Fill it in first: a reader can find it the moment that it is added.
  entry.port = port;
  list_add_tail_rcu(entry.node, rules);
  return 0;
}

function unblock(port: number): number {
  using _ = guard(mutex, update_lock);
  const entry = find(port);
  if (!entry) return -ENOENT;
  list_del_rcu(entry.node);
  // A reader may be looking at it right now, so a plain kfree would be a use after free.
  kfree_rcu(entry, "rcu");
  return 0;
}

const fops: file_operations = {
  owner: THIS_MODULE,

  read(_file, buf, count, ppos) {
    const text = variable(array(char, MAX_RULES * 6 + 1));
    let length = 0;
    rcu_read_lock();
    for (const entry of list_for_each_entry_rcu(rules, rule, "node")) {
      length += scnprintf(text.add(length), sizeof(text) - length, "%u\n", entry.port);
    }
    rcu_read_unlock();
    // Copying to user space may sleep, so it comes after the read section.
    return simple_read_from_buffer(buf, count, ppos, text, length);
  },

  write(_file, buf, count) {
    const request = variable(int);
    const invalid = kstrtoint_from_user(buf, count, 10, request);
    if (invalid) return invalid;
    const port = Math.abs(request.value);
    if (port === 0 || port > 65535) return -ERANGE;
    return (request.value > 0 ? block(port) : unblock(port)) || count;
  },
};

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "blocked_ports", fops });

export default defineModule({
  name: "rcu_list",
  license: "GPL",
  description: "A list that is read under RCU",

  init() {
    return misc_register(misc);
  },

  exit() {
    misc_deregister(misc);
    // No file is open, so no reader is left. kfree_rcu runs no code of ours and needs no rcu_barrier.
    for (const entry of list_for_each_entry_safe(rules, rule, "node")) kfree(entry);
  },
});
