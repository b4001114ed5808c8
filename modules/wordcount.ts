// Counts the words that are written to it. Each word is one allocation in three containers at once:
// a hash table to find it, a red-black tree to list it in order, and a list to know which has gone
// unused for longest.
//
//   kmod insmod modules/wordcount.ts capacity=3
//   kmod write /dev/wordcount 'to be or to be not'
//   kmod cat /proc/wordcount                      # be 2, not 1, to 2: "or" had to go
import {
  array,
  type CString,
  cast,
  char,
  charp,
  DEFINE_HASHTABLE,
  DEFINE_MUTEX,
  defineModule,
  EMSGSIZE,
  ENAMETOOLONG,
  ENOMEM,
  type file_operations,
  GFP_KERNEL,
  hash_add,
  hash_del,
  hash_for_each_possible,
  hlist_node,
  IS_ERR,
  jhash,
  kfree,
  kzalloc,
  LIST_HEAD,
  list_add,
  list_del,
  list_for_each_entry_safe,
  list_head,
  list_last_entry,
  list_move,
  MISC_DYNAMIC_MINOR,
  memdup_user_nul,
  misc_deregister,
  misc_register,
  miscdevice,
  module_param,
  mutex_lock,
  mutex_unlock,
  PAGE_SIZE,
  PTR_ERR,
  type Ptr,
  proc_create_single,
  rb_add,
  rb_entry,
  rb_erase,
  rb_first,
  rb_next,
  rb_node,
  rb_root,
  remove_proc_entry,
  type seq_file,
  seq_printf,
  sizeof,
  strcmp,
  strlen,
  strscpy,
  strsep,
  struct,
  THIS_MODULE,
  uint,
  variable,
} from "kmod";

const LONGEST_WORD = 31;

const word = struct({
  text: array(char, LONGEST_WORD + 1),
  count: uint,
  by_hash: hlist_node,
  by_text: rb_node,
  by_use: list_head,
});
type Word = Ptr<typeof word>;

const capacity = module_param(uint, 64, 0o444, "How many different words are remembered");

const lock = DEFINE_MUTEX(); // guards the four below
const table = DEFINE_HASHTABLE(6);
const tree = variable(rb_root);
const recent = LIST_HEAD();
let words = 0;

function keyOf(text: CString): number {
  return jhash(text, strlen(text), 0);
}

function find(text: CString): Word | null {
  // Other words share the bucket, so each has to be compared.
  for (const entry of hash_for_each_possible(table, word, "by_hash", keyOf(text))) {
    if (strcmp(entry.text, text) === 0) return entry;
  }
  return null;
}

function before(a: rb_node, b: rb_node): boolean {
  return strcmp(rb_entry(a, word, "by_text").text, rb_entry(b, word, "by_text").text) < 0;
}

function add(text: CString): Word | null {
  const entry = cast(word, kzalloc(sizeof(word), GFP_KERNEL));
  if (!entry) return null;
  strscpy(entry.text, text);
  hash_add(table, entry.by_hash, keyOf(text));
  rb_add(entry.by_text, tree, before);
  list_add(entry.by_use, recent);
  words++;
  return entry;
}

/** The nodes are inside the entry, so it leaves every container before it is freed. */
function forget(entry: Word): void {
  hash_del(entry.by_hash);
  rb_erase(entry.by_text, tree);
  list_del(entry.by_use);
  kfree(entry);
  words--;
}

function tally(text: CString): number {
  if (strlen(text) > LONGEST_WORD) return -ENAMETOOLONG;
  const entry = find(text) ?? add(text);
  if (!entry) return -ENOMEM;
  entry.count++;
  list_move(entry.by_use, recent);
  if (words > capacity.value) forget(list_last_entry(recent, word, "by_use"));
  return 0;
}

const fops: file_operations = {
  owner: THIS_MODULE,

  write(_file, buf, count) {
    if (count > PAGE_SIZE) return -EMSGSIZE;
    const text = memdup_user_nul(buf, count);
    if (IS_ERR(text)) return PTR_ERR(text);
    const rest = variable(charp, text);
    let err = 0;
    mutex_lock(lock);
    for (let field = strsep(rest, " \t\n"); field && !err; field = strsep(rest, " \t\n")) {
      if (strlen(field) > 0) err = tally(field);
    }
    mutex_unlock(lock);
    kfree(text);
    return err || count;
  },
};

function show(m: seq_file): number {
  mutex_lock(lock);
  for (let node = rb_first(tree); node; node = rb_next(node)) {
    const entry = rb_entry(node, word, "by_text");
    seq_printf(m, "%s %u\n", entry.text, entry.count);
  }
  mutex_unlock(lock);
  return 0;
}

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "wordcount", fops });

export default defineModule({
  name: "wordcount",
  license: "GPL",
  description: "Counts words, in a hash table, a red-black tree and a list",
  params: { capacity },

  init() {
    if (!proc_create_single("wordcount", 0o444, null, show)) return -ENOMEM;
    const err = misc_register(misc);
    if (err) remove_proc_entry("wordcount", null);
    return err;
  },

  exit() {
    misc_deregister(misc);
    remove_proc_entry("wordcount", null);
    // The _safe form has the next entry in hand before the body frees this one.
    for (const entry of list_for_each_entry_safe(recent, word, "by_use")) forget(entry);
  },
});
