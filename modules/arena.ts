// An allocator of a module's own. An arena hands out one block from left to right, and takes it
// all back at once, which suits scratch memory that lives for one request. Box and Vec work over
// it as they do over kmalloc. This device finds the longest of the words that are written to it.
//
//   kmod insmod modules/arena.ts
//   kmod write /dev/arena 'an arena never fragments'
//   kmod dmesg
import {
  type Allocator,
  defineModule,
  EFAULT,
  EINVAL,
  ENOMEM,
  type file,
  type file_operations,
  GFP_KERNEL,
  get_user,
  kfree,
  kmalloc,
  type Layout,
  MISC_DYNAMIC_MINOR,
  memcpy,
  min,
  misc_deregister,
  misc_register,
  miscdevice,
  type Pointer,
  PTR_ALIGN,
  type Ptr,
  pr_info,
  ptr_diff,
  struct,
  THIS_MODULE,
  type UserPtr,
  u8,
  u16,
  Vec,
  variable,
} from "kmod";

const ARENA_SIZE = 1024;
const SPACE = 0x20;

class Arena implements Allocator {
  used = 0;

  constructor(private readonly memory: Ptr<typeof u8>) {}

  alloc({ size, align }: Layout): Pointer | null {
    const start = ptr_diff(PTR_ALIGN(this.memory.add(this.used), align), this.memory);
    if (start + size > ARENA_SIZE) return null;
    this.used = start + size;
    return this.memory.add(start);
  }

  realloc(pointer: Pointer, layout: Layout, old: Layout): Pointer | null {
    const moved = this.alloc(layout);
    if (moved) memcpy(moved, pointer, min(old.size, layout.size));
    return moved;
  }

  // Nothing goes back until the whole arena does.
  free(): void {}
}

const word = struct({ start: u16, length: u16 });

function report_longest(arena: Arena, from: UserPtr, count: number): number {
  using text = Vec(arena).with_capacity(u8, count, GFP_KERNEL);
  using words = Vec(arena).new(word);
  if (!text) return -ENOMEM;

  const byte = variable(u8);
  for (let at = 0; at < count; at++) {
    if (get_user(byte, from.add(at))) return -EFAULT;
    if (text.push(byte.value, GFP_KERNEL)) return -ENOMEM;
    if (byte.value <= SPACE) continue;
    const begins = at === 0 || text.get(at - 1) <= SPACE;
    if (begins && words.push({ start: at }, GFP_KERNEL)) return -ENOMEM;
    words.get(words.length - 1).length++;
  }
  if (words.length === 0) return -EINVAL;

  let longest = words.get(0);
  for (const each of words) if (each.length > longest.length) longest = each;
  pr_info(
    'the longest of %zu words is "%.*s"; that took %zu bytes\n',
    words.length,
    longest.length,
    text.as_ptr().add(longest.start),
    arena.used,
  );
  return count;
}

function arena_write(_file: file, from: UserPtr, count: number): number {
  const memory = kmalloc(ARENA_SIZE, GFP_KERNEL);
  if (!memory) return -ENOMEM;
  const result = report_longest(new Arena(memory), from, count);
  kfree(memory);
  return result;
}

const fops: file_operations = { owner: THIS_MODULE, write: arena_write };
const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "arena", fops });

export default defineModule({
  name: "arena",
  license: "GPL",
  description: "Scratch memory from an arena",
  pr_fmt: "arena: ",
  init: () => misc_register(misc),
  exit: () => misc_deregister(misc),
});
