// Two tricks that allocators play with addresses. A header hides in front of each block, so that
// its size can be found from the pointer alone. And since the blocks are aligned, the low bits of
// each address are free to carry a tag.
//
//   kmod insmod modules/tagged.ts
//   kmod dmesg
import {
  cast,
  defineModule,
  ENOMEM,
  GFP_KERNEL,
  kfree,
  kmalloc,
  PTR_ALIGN,
  type Ptr,
  pr_info,
  ptr,
  ptr_to_u64,
  size_add,
  size_t,
  sizeof,
  strscpy,
  struct,
  u8,
  u64_to_ptr,
} from "kmod";

const ALIGNMENT = 64;
const TAG_MASK = BigInt(ALIGNMENT - 1);

const header = struct({ allocation: ptr(u8), size: size_t });

function header_of(block: Ptr<typeof u8>): Ptr<typeof header> {
  return cast(header, block).add(-1);
}

function aligned_alloc(size: number): Ptr<typeof u8> | null {
  const allocation = kmalloc(size_add(size, sizeof(header) + ALIGNMENT - 1), GFP_KERNEL);
  if (!allocation) return null;
  const block = PTR_ALIGN(allocation.add(sizeof(header)), ALIGNMENT);
  header_of(block).allocation = allocation;
  header_of(block).size = size;
  return block;
}

function aligned_free(block: Ptr<typeof u8>): void {
  kfree(header_of(block).allocation);
}

// An address has more bits than `|` and `&` keep of a number, so a handle is a bigint.
function make_handle(block: Ptr<typeof u8>, tag: number): bigint {
  return ptr_to_u64(block) | BigInt(tag);
}

function show_and_free(handle: bigint): void {
  const block = u64_to_ptr(handle & ~TAG_MASK);
  if (!block) return;
  pr_info('tag %llu, %zu bytes: "%s"\n', handle & TAG_MASK, header_of(block).size, block);
  aligned_free(block);
}

export default defineModule({
  name: "tagged",
  license: "GPL",
  description: "Headers in front of blocks, and tags in their addresses",
  pr_fmt: "tagged: ",
  init() {
    const block = aligned_alloc(20);
    if (!block) return -ENOMEM;
    strscpy(block, "still in one piece", 20);
    show_and_free(make_handle(block, 5));
    return 0;
  },
  exit() {},
});
