// The consumer behind /dev/input/eventN, which copies each frame to every open file.
import { type Blocking, perKernel } from "../../core/context.ts";
import { EBUSY, EINVAL, ENODEV, ENOMEM } from "../../core/errno.ts";
import { call } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { IS_ERR } from "../../data/error-pointer.ts";
import { builtin } from "../../fs/builtin.ts";
import { MKDEV } from "../../fs/device-numbers.ts";
import type { File } from "../../fs/file.ts";
import { dev_name } from "../base/accessors.ts";
import { builtinClass, createDevice } from "../base/class.ts";
import { device_unregister, revokeDevice } from "../base/device.ts";
import type { device } from "../base/types.ts";
import { Reader } from "./reader.ts";
import type { InputHandle, InputState, InputValue } from "./types.ts";
import { addUser, removeUser } from "./users.ts";

/** The major of the nodes in /dev/input. */
export const INPUT_MAJOR: number = 13;
/** event0 to event31 have the minors from here on. Later ones are named for their minors. */
const FIRST_MINOR = 64;
const LAST_FIXED_MINOR = FIRST_MINOR + 31;
const FIRST_DYNAMIC_MINOR = 256;
const MINORS = 1024;
/** A reader's queue holds at least this many frames. */
const FRAMES = 8;

export const inputClass = builtinClass({
  name: "input",
  devnode: (dev) => `input/${dev_name(dev)}`,
});

/** By minor. */
export const eventNodes = perKernel(() => new Map<number, EventNode>());

function freeMinor(): number {
  let minor = FIRST_MINOR;
  while (eventNodes().has(minor))
    minor = minor === LAST_FIXED_MINOR ? FIRST_DYNAMIC_MINOR : minor + 1;
  return minor;
}

export class EventNode implements InputHandle {
  readonly name: string;
  private readonly readers = new Set<Reader>();
  private grabber: Reader | undefined;
  private device: device | undefined;

  constructor(
    readonly input: InputState,
    private readonly minor: number,
  ) {
    this.name = `event${minor < FIRST_DYNAMIC_MINOR ? minor - FIRST_MINOR : minor}`;
  }

  /** Gives a device its node, or fails with -ENOMEM. */
  static *connect(input: InputState): Blocking<number> {
    const minor = freeMinor();
    if (minor >= MINORS) return -ENOMEM;
    const node = new EventNode(input, minor);
    eventNodes().set(minor, node);
    const created = yield* createDevice({
      class: inputClass(),
      name: node.name,
      parent: input.dev.dev,
      devt: MKDEV(INPUT_MAJOR, minor),
    });
    if (IS_ERR(created)) {
      eventNodes().delete(minor);
      return -ENOMEM;
    }
    node.device = created;
    input.handles.push(node);
    return 0;
  }

  receive(frame: readonly InputValue[], time: bigint): void {
    for (const reader of this.grabber ? [this.grabber] : this.readers) reader.receive(frame, time);
  }

  /** The reader is there before the driver's `open` runs, to get what that reports. */
  *attach(): Blocking<Reader | number> {
    if (!this.device || !this.input.registration) return -ENODEV;
    const wanted = FRAMES * marked(() => this.input.dev.hint_events_per_packet);
    const reader = new Reader(2 ** Math.ceil(Math.log2(Math.max(wanted, 64))));
    this.readers.add(reader);
    const error = this.readers.size === 1 ? yield* addUser(this.input) : 0;
    if (error) this.readers.delete(reader);
    return error || reader;
  }

  *detach(reader: Reader, file: File): Blocking<void> {
    if (!reader.dead) yield* this.cutOff(reader, file);
    if (this.readers.delete(reader) && this.readers.size === 0) yield* removeUser(this.input);
  }

  /** Ends a file's access, though it still counts as a user until it is closed. */
  *cutOff(reader: Reader, file: File): Blocking<void> {
    this.setGrab(reader, false);
    reader.hangUp();
    yield* this.flush(file);
  }

  setGrab(reader: Reader, wanted: boolean): number {
    if (wanted && this.grabber) return -EBUSY;
    if (!wanted && this.grabber !== reader) return -EINVAL;
    this.grabber = wanted ? reader : undefined;
    this.input.grab = wanted ? this : undefined;
    return 0;
  }

  *disconnect(): Blocking<void> {
    yield* call(device_unregister, this.device as device);
    yield* this.input.lock.holding(this.close());
  }

  revoke(): void {
    if (this.device) revokeDevice(this.device);
    this.hangUp();
  }

  private *close(): Blocking<void> {
    const wasOpen = this.readers.size > 0;
    this.hangUp();
    if (!wasOpen) return;
    yield* this.flush(null);
    yield* removeUser(this.input);
  }

  private *flush(file: File | null): Blocking<void> {
    const { dev } = this.input;
    const flush = marked(() => dev.flush);
    if (flush) yield* call(flush, dev, file as File);
  }

  private hangUp(): void {
    eventNodes().delete(this.minor);
    this.device = this.grabber = this.input.grab = undefined;
    for (const reader of this.readers) reader.hangUp();
    this.readers.clear();
  }
}

/** Makes /sys/class/input. */
export function initInputClass(): void {
  builtin("/sys/class/input");
}
