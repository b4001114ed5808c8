// Virtual time, and the alarms that everything timed is built on.

/** All the alarms for one time, oldest first. Most share a jiffy, so there are few of these. */
class Moment {
  first: Alarm | undefined = undefined;
  last: Alarm | undefined = undefined;

  /** `index` is its place in the heap. */
  constructor(
    readonly due: number,
    public index: number,
  ) {}
}

export interface Alarm {
  readonly ring: () => void;
  /** Unset once it has rung or been cancelled. */
  moment: Moment | undefined;
  previous: Alarm | undefined;
  next: Alarm | undefined;
}

export class Clock {
  /** Nanoseconds since boot. */
  now = 0;
  /** When the next alarm rings, or Infinity. */
  nextDue = Infinity;
  private readonly heap: Moment[] = [];
  private readonly moments = new Map<number, Moment>();

  /** `ring` runs between tasks, so it may only wake or spawn one. Ties ring in order of setting. */
  at(due: number, ring: () => void): Alarm {
    const moment = this.moments.get(due) ?? this.addMoment(due);
    const alarm = { ring, moment, previous: moment.last, next: undefined };
    if (moment.last) moment.last.next = alarm;
    else moment.first = alarm;
    moment.last = alarm;
    return alarm;
  }

  cancel(alarm: Alarm): void {
    const { moment, previous, next } = alarm;
    if (!moment) return;
    if (previous) previous.next = next;
    else moment.first = next;
    if (next) next.previous = previous;
    else moment.last = previous;
    alarm.moment = alarm.previous = alarm.next = undefined;
    if (!moment.first) this.removeMoment(moment);
  }

  ringDueAlarms(): void {
    while (this.nextDue <= this.now) {
      const alarm = this.heap[0]?.first as Alarm;
      this.cancel(alarm);
      alarm.ring();
    }
  }

  private addMoment(due: number): Moment {
    const moment = new Moment(due, this.heap.length);
    this.moments.set(due, moment);
    this.heap.push(moment);
    this.settle(moment);
    this.nextDue = Math.min(this.nextDue, due);
    return moment;
  }

  private removeMoment(moment: Moment): void {
    this.moments.delete(moment.due);
    const last = this.heap.pop() as Moment;
    if (last !== moment) {
      last.index = moment.index;
      this.settle(last);
    }
    this.nextDue = this.heap[0]?.due ?? Infinity;
  }

  /** Moves a moment up or down from its index to where the heap wants it. */
  private settle(moment: Moment): void {
    const { heap } = this;
    const dueAt = (index: number) => (index < heap.length ? (heap[index] as Moment).due : Infinity);
    let at = moment.index;
    for (;;) {
      let next = (at - 1) >> 1;
      if (at === 0 || dueAt(next) < moment.due) {
        next = dueAt(2 * at + 2) < dueAt(2 * at + 1) ? 2 * at + 2 : 2 * at + 1;
        if (dueAt(next) >= moment.due) break;
      }
      const moved = heap[next] as Moment;
      heap[at] = moved;
      moved.index = at;
      at = next;
    }
    heap[at] = moment;
    moment.index = at;
  }
}
