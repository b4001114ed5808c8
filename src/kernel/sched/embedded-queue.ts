// A wait queue that lives in a module's memory, which must stay for as long as anyone waits.
import { running } from "../core/context.ts";
import { FREED_WHILE_IN_USE } from "../debug/findings.ts";
import { report } from "../debug/report.ts";
import type { Block, BlockUser } from "../mm/block.ts";
import { type Waiter, WaitQueue } from "./wait-queue.ts";

export class EmbeddedQueue extends WaitQueue implements BlockUser {
  constructor(
    private readonly noun: string,
    private readonly home: Block,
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
