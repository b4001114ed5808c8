// One open of /dev/input/eventN: its queue of events, and their form in user space.
import { WaitQueue } from "../../sched/wait-queue.ts";
import { BOOT_TIME, CLOCK_REALTIME, ktime_get } from "../../time/ktime.ts";
import { EV_SYN, SYN_DROPPED, SYN_REPORT } from "./codes/events.ts";
import type { InputValue } from "./types.ts";

/** The size of a `struct input_event`: seconds, microseconds, type, code and value. */
export const EVENT_SIZE = 24;

export interface TimedEvent extends InputValue {
  /** In nanoseconds. */
  readonly time: bigint;
}

export function encodeEvent({ time, type, code, value }: TimedEvent): Buffer {
  const record = Buffer.alloc(EVENT_SIZE);
  record.writeBigInt64LE(time / 1_000_000_000n, 0);
  record.writeBigInt64LE((time / 1000n) % 1_000_000n, 8);
  record.writeUInt16LE(type & 0xffff, 16);
  record.writeUInt16LE(code & 0xffff, 18);
  record.writeInt32LE(value, 20);
  return record;
}

export function decodeEvent(record: Buffer): TimedEvent {
  return {
    time: record.readBigInt64LE(0) * 1_000_000_000n + record.readBigInt64LE(8) * 1000n,
    type: record.readUInt16LE(16),
    code: record.readUInt16LE(18),
    value: record.readInt32LE(20),
  };
}

export function endsFrame({ type, code }: InputValue): boolean {
  return type === EV_SYN && code === SYN_REPORT;
}

export class Reader {
  readonly waiters = new WaitQueue();
  /** Set once the device has gone, or EVIOCREVOKE has cut this file off. */
  dead = false;
  private clock = CLOCK_REALTIME;
  private queue: TimedEvent[] = [];
  /** How many events at the front belong to frames that have ended. Only those can be read. */
  private complete = 0;

  constructor(private readonly capacity: number) {}

  get readable(): boolean {
    return this.complete > 0;
  }

  receive(frame: readonly InputValue[], sinceBoot: bigint): void {
    if (this.dead) return;
    const time = this.onOwnClock(sinceBoot);
    for (const event of frame) {
      this.queue.push({ ...event, time });
      if (this.queue.length >= this.capacity) this.dropAll(time, this.queue.slice(-1));
      if (endsFrame(event)) this.complete = this.queue.length;
    }
    this.waiters.wakeAll();
  }

  take(): TimedEvent | undefined {
    if (!this.readable) return undefined;
    this.complete--;
    return this.queue.shift();
  }

  /** Drops the events of a type whose state the reader has just been told, and frames left empty. */
  forget(type: number): void {
    const rest = this.queue.filter((event) => event.type !== type);
    this.queue = rest.filter(
      (event, i) => i === 0 || !endsFrame(event) || !endsFrame(rest[i - 1] as TimedEvent),
    );
    this.complete = this.queue.findLastIndex(endsFrame) + 1;
  }

  /** Times on two clocks cannot be compared, so what is queued is lost. */
  switchClock(clock: number): void {
    if (clock === this.clock) return;
    this.clock = clock;
    if (this.queue.length > 0) this.dropAll(this.onOwnClock(ktime_get()), []);
  }

  hangUp(): void {
    this.dead = true;
    this.waiters.wakeAll();
  }

  private onOwnClock(sinceBoot: bigint): bigint {
    return this.clock === CLOCK_REALTIME ? BOOT_TIME + sinceBoot : sinceBoot;
  }

  private dropAll(time: bigint, kept: TimedEvent[]): void {
    this.queue = [{ type: EV_SYN, code: SYN_DROPPED, value: 0, time }, ...kept];
    this.complete = 0;
  }
}
