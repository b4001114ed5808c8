// Keeping count of the interrupts on a line that come to nothing.
import { running } from "../core/context.ts";
import { HZ, jiffiesAt } from "../time/jiffies.ts";
import { STORM } from "./entry/findings.ts";

/** Fruitless interrupts that are more nanoseconds apart than this are no storm. */
const STORM_GAP = 100e6;

export class StormWatch {
  private inARow = 0;
  private deliveredAt = 0;

  /** Notes a delivery, and says whether it makes a storm. */
  detect(fruitless: boolean): boolean {
    const { now } = running.kernel.clock;
    this.inARow = fruitless && now - this.deliveredAt <= STORM_GAP ? this.inARow + 1 : 0;
    this.deliveredAt = now;
    if (this.inARow < STORM) return false;
    this.inARow = 0;
    return true;
  }
}

/** The figures of /proc/irq/N/spurious. */
export class SpuriousCounts {
  /** Deliveries since the first that nobody handled. */
  delivered = 0;
  /** It starts again after a pause of a tenth of a second. */
  unhandled = 0;
  /** In jiffies. */
  lastUnhandled = 0;

  count(handled: boolean): void {
    if (!handled) {
      const now = jiffiesAt(running.kernel.clock.now);
      this.unhandled = now > this.lastUnhandled + HZ / 10 ? 1 : this.unhandled + 1;
      this.lastUnhandled = now;
    }
    if (this.unhandled > 0 && ++this.delivered === STORM) this.restart();
  }

  restart(): void {
    this.delivered = 0;
    this.unhandled = 0;
  }
}
