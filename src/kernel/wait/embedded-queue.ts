// A wait queue that lives in a module's memory, which must stay for as long as anyone waits.
import { running } from "../core/context.ts";
import { FREED_WHILE_IN_USE } from "../core/findings.ts";
import { report } from "../core/report.ts";
import type { Block, BlockUser } from "../data/block.ts";
import type { Pointer } from "../data/pointer.ts";
import type { Movable } from "../objects/movable.ts";
import { describeObject, reportReinitialized } from "../objects/state.ts";
import { type Waiter, WaitQueue } from "../sched/wait-queue.ts";

export class EmbeddedQueue extends WaitQueue implements BlockUser, Movable {
  constructor(
    private readonly noun: string,
    private home: Block,
  ) {
    super();
  }

  override add(waiter: Waiter): void {
    super.add(waiter);
    this.home.addUser(this);
  }

  override remove(waiter: Waiter): void {
    super.remove(waiter);
    if (!this.active) this.home.removeUser(this);
  }

  moveTo(home: Block): void {
    this.home = home;
  }

  /** For an init function that finds this in `object`: says, and reports, whether it is in use. */
  refusesInit(object: Pointer): boolean {
    if (!this.active) return false;
    reportReinitialized(describeObject(this.noun, object), "tasks waited on it", this.joinedAt);
    return true;
  }

  memoryFreed(block: Block): void {
    if (running.task.oopsed) return;
    report(FREED_WHILE_IN_USE, {
      message: `${block.describe()} was freed while a task waited on the ${this.noun} in it`,
      sites: [
        ["freed here", block.freedAt],
        ["waiting here", this.joinedAt],
        ["allocated here", block.allocatedAt],
      ],
      help: "Wake the waiters and let them leave first, or have each hold a reference with kref.",
    });
  }
}
