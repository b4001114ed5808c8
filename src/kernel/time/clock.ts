// Virtual time, and the alarms that everything timed is built on.

export interface Alarm {
  readonly due: number;
  /** Breaks ties: alarms for one moment ring in the order in which they were set. */
  readonly order: number;
  readonly ring: () => void;
  /** Its place in the heap, or -1 once it has rung or been cancelled. */
  index: number;
}

function before(a: Alarm, b: Alarm): boolean {
  return a.due < b.due || (a.due === b.due && a.order < b.order);
}

export class Clock {
  /** Nanoseconds since boot. */
  now = 0;
  private readonly heap: Alarm[] = [];
  private alarmsSet = 0;

  /** When the next alarm rings, or Infinity. */
  get nextDue(): number {
    return this.heap.length > 0 ? (this.heap[0] as Alarm).due : Infinity;
  }

  /** `ring` runs between tasks, so it may only wake or spawn one. */
  at(due: number, ring: () => void): Alarm {
    const alarm = { due, order: this.alarmsSet++, ring, index: this.heap.length };
    this.heap.push(alarm);
    this.settle(alarm);
    return alarm;
  }

  cancel(alarm: Alarm): void {
    if (alarm.index < 0) return;
    const last = this.heap.pop() as Alarm;
    if (last !== alarm) {
      last.index = alarm.index;
      this.settle(last);
    }
    alarm.index = -1;
  }

  ringDueAlarms(): void {
    while (this.nextDue <= this.now) {
      const alarm = this.heap[0] as Alarm;
      this.cancel(alarm);
      alarm.ring();
    }
  }

  /** Moves an alarm up or down from its index to where the heap wants it. */
  private settle(alarm: Alarm): void {
    const { heap } = this;
    let at = alarm.index;
    for (;;) {
      let next = (at - 1) >> 1;
      if (at === 0 || !before(alarm, heap[next] as Alarm)) {
        next = 2 * at + 1;
        if (next + 1 < heap.length && before(heap[next + 1] as Alarm, heap[next] as Alarm)) next++;
        if (next >= heap.length || !before(heap[next] as Alarm, alarm)) break;
      }
      const moved = heap[next] as Alarm;
      heap[at] = moved;
      moved.index = at;
      at = next;
    }
    heap[at] = alarm;
    alarm.index = at;
  }
}
