// Typed allocation. A Box owns one value and a Vec a growing array, and `using` frees either on
// every way out of its block, so no error path can leak.
//
//   kmod insmod modules/box_vec.ts limit=100
//   kmod dmesg
import {
  cond_resched,
  defineModule,
  ENOMEM,
  GFP_KERNEL,
  KBox,
  KVVec,
  module_param,
  pr_info,
  struct,
  u32,
  uint,
  type Vec,
} from "kmod";

const limit = module_param(uint, 30, 0o444, "Where to stop looking for primes");

const gap = struct({ from: u32, to: u32 });

function has_factor(candidate: number, primes: Vec<typeof u32>): boolean {
  for (const prime of primes) {
    if (prime * prime > candidate) break;
    if (candidate % prime === 0) return true;
  }
  return false;
}

function find_primes(): number {
  using primes = KVVec.new(u32);
  using widest = KBox.new(gap, { from: 2, to: 2 }, GFP_KERNEL);
  if (!widest) return -ENOMEM;

  let previous = 2;
  for (let candidate = 2; candidate <= limit.value; candidate++) {
    cond_resched();
    if (has_factor(candidate, primes)) continue;
    const err = primes.push(candidate, GFP_KERNEL);
    if (err) return err;
    if (candidate - previous > widest.value.to - widest.value.from) {
      widest.value.from = previous;
      widest.value.to = candidate;
    }
    previous = candidate;
  }
  pr_info("%zu primes, in room for %zu\n", primes.length, primes.capacity);
  pr_info("the widest gap is from %u to %u\n", widest.value.from, widest.value.to);
  return 0;
}

export default defineModule({
  name: "box_vec",
  license: "GPL",
  description: "Primes in a Vec",
  pr_fmt: "box_vec: ",
  params: { limit },
  init: find_primes,
  exit() {},
});
