// A slab cache: many objects of one size, packed into pages and set up once by a constructor.
//
//   kmod insmod modules/slab_cache.ts count=100
//   kmod cat /proc/slabinfo
//   kmod mem slab.ticket
import {
  alignof,
  cast,
  defineModule,
  ENOMEM,
  GFP_KERNEL,
  INIT_LIST_HEAD,
  type kmem_cache,
  kmem_cache_alloc,
  kmem_cache_create,
  kmem_cache_destroy,
  kmem_cache_free,
  LIST_HEAD,
  list_add_tail,
  list_del_init,
  list_for_each_entry_safe,
  list_head,
  module_param,
  type Pointer,
  pr_info,
  sizeof,
  struct,
  u32,
  uint,
} from "kmod";

const count = module_param(uint, 10, 0o444, "How many tickets to issue");

const ticket = struct({ number: u32, node: list_head });
const issued = LIST_HEAD();
let cache: kmem_cache | null = null;
let constructed = 0;

// This runs for a whole slab at a time, not at each allocation. So a ticket has to go back to
// the cache as this leaves it: on no list.
function construct(object: Pointer): void {
  INIT_LIST_HEAD(cast(ticket, object).node);
  constructed++;
}

function clean_up(): void {
  for (const each of list_for_each_entry_safe(issued, ticket, "node")) {
    list_del_init(each.node);
    kmem_cache_free(cache, each);
  }
  kmem_cache_destroy(cache);
}

export default defineModule({
  name: "slab_cache",
  license: "GPL",
  description: "Tickets from a slab cache",
  pr_fmt: "slab_cache: ",
  params: { count },
  init() {
    cache = kmem_cache_create("ticket", sizeof(ticket), alignof(ticket), 0, construct);
    if (!cache) return -ENOMEM;
    for (let number = 0; number < count.value; number++) {
      const next = cast(ticket, kmem_cache_alloc(cache, GFP_KERNEL));
      if (!next) {
        clean_up();
        return -ENOMEM;
      }
      next.number = number;
      list_add_tail(next.node, issued);
    }
    pr_info("issued %u tickets; the constructor ran %d times\n", count.value, constructed);
    return 0;
  },
  exit: clean_up,
});
