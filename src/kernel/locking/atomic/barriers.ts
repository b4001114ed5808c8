// A barrier has something to order only under a memory model: see core/memory-model.ts.
import { running } from "../../core/context.ts";

/** Orders all earlier reads and writes before all later ones, as every CPU sees them. */
export function smp_mb(): void {
  running.kernel.memoryModel?.barrier("full");
}

/** Orders earlier reads before later reads. It pairs with an `smp_wmb` in the writer. */
export function smp_rmb(): void {
  running.kernel.memoryModel?.barrier("read");
}

/** Orders earlier writes before later writes. It pairs with an `smp_rmb` in the reader. */
export function smp_wmb(): void {
  running.kernel.memoryModel?.barrier("write");
}

/** Stops the compiler, though not the processor, from moving accesses across it. */
export function barrier(): void {}

export {
  smp_mb as mb,
  smp_mb as dma_mb,
  smp_mb as smp_mb__before_atomic,
  smp_mb as smp_mb__after_atomic,
  smp_mb as smp_mb__after_spinlock,
  smp_rmb as rmb,
  smp_rmb as dma_rmb,
  smp_wmb as wmb,
  smp_wmb as dma_wmb,
};
