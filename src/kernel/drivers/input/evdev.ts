// The file operations of /dev/input/eventN. An open file does not hold the driver's module.
import type { Blocking } from "../../core/context.ts";
import { EAGAIN, EFAULT, EINVAL, ENODEV } from "../../core/errno.ts";
import { exportSymbol } from "../../core/symbol.ts";
import type { UserPtr } from "../../data/cast.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { iminor } from "../../fs/device-numbers.ts";
import type { File, file_operations } from "../../fs/file.ts";
import { O_NONBLOCK } from "../../fs/flags.ts";
import type { Inode } from "../../fs/inode.ts";
import { stream_open } from "../../fs/open.ts";
import { EPOLLERR, EPOLLHUP, EPOLLIN, EPOLLOUT, EPOLLRDNORM, EPOLLWRNORM } from "../../fs/poll.ts";
import { TASK_INTERRUPTIBLE } from "../../sched/task.ts";
import { builtinDrivers } from "../char/cdev.ts";
import { eventIoctl, getBytes, putBytes } from "./evdev-ioctl.ts";
import { type EventNode, eventNodes, INPUT_MAJOR } from "./event-node.ts";
import { submit } from "./events.ts";
import { decodeEvent, EVENT_SIZE, encodeEvent, type Reader } from "./reader.ts";

function opened(file: File): { node: EventNode; reader: Reader } {
  return file.private_data;
}

/** Runs `work` with the device kept from going, or gives -ENODEV if it has gone. */
function* whileAlive(file: File, work: Blocking<number>): Blocking<number> {
  const { node, reader } = opened(file);
  const interrupted = yield* node.input.lock.lock(TASK_INTERRUPTIBLE);
  if (interrupted) return interrupted;
  try {
    return reader.dead ? -ENODEV : yield* work;
  } finally {
    node.input.lock.unlock();
  }
}

function* read(file: File, buf: UserPtr, count: number): Blocking<number> {
  const { node, reader } = opened(file);
  if (count !== 0 && count < EVENT_SIZE) return -EINVAL;
  const ready = () => reader.readable || reader.dead;
  if (!ready() && file.f_flags & O_NONBLOCK) return -EAGAIN;
  if (count > 0) {
    const reason = { what: `an event on /dev/input/${node.name}` };
    const error = yield* reader.waiters.waitUntil(ready, reason, { state: TASK_INTERRUPTIBLE });
    if (error) return error;
  }
  if (reader.dead) return -ENODEV;
  let length = 0;
  for (; length + EVENT_SIZE <= count; length += EVENT_SIZE) {
    const event = reader.take();
    if (!event) break;
    if (putBytes(buf.add(length), encodeEvent(event))) return -EFAULT;
  }
  return length;
}

/** Written events count as the device's own, which is how user space lights its LEDs. */
function* inject(node: EventNode, buf: UserPtr, count: number): Blocking<number> {
  let length = 0;
  for (; length + EVENT_SIZE <= Math.min(count, PAGE_SIZE); length += EVENT_SIZE) {
    const record = getBytes(buf.add(length), EVENT_SIZE);
    if (!record) return -EFAULT;
    yield* submit(node.input, decodeEvent(record), node);
  }
  return length;
}

const ioctl = exportSymbol((file: File, cmd: number, arg: number) => {
  const { node, reader } = opened(file);
  return whileAlive(file, eventIoctl(node, reader, file, cmd, arg));
});

const operations: file_operations = {
  open: exportSymbol(function* (inode: Inode, file: File): Blocking<number> {
    const node = eventNodes().get(iminor(inode));
    const reader = node ? yield* node.input.lock.holding(node.attach()) : -ENODEV;
    if (typeof reader === "number") return reader;
    file.private_data = { node, reader };
    return stream_open(inode, file);
  }),

  release: exportSymbol(function* (_inode: Inode, file: File): Blocking<number> {
    const { node, reader } = opened(file);
    yield* node.input.lock.holding(node.detach(reader, file));
    return 0;
  }),

  read: exportSymbol(read),

  write: exportSymbol(function* (file: File, buf: UserPtr, count: number): Blocking<number> {
    if (count !== 0 && count < EVENT_SIZE) return -EINVAL;
    return yield* whileAlive(file, inject(opened(file).node, buf, count));
  }),

  poll(file, table) {
    const { reader } = opened(file);
    table.join(reader.waiters);
    const mask = reader.dead ? EPOLLHUP | EPOLLERR : EPOLLOUT | EPOLLWRNORM;
    return reader.readable ? mask | EPOLLIN | EPOLLRDNORM : mask;
  },

  unlocked_ioctl: ioctl,
  compat_ioctl: ioctl,
};

/** Takes the major of the event devices. */
export function initEvdev(): void {
  builtinDrivers.set(INPUT_MAJOR, (minor) => (eventNodes().has(minor) ? operations : undefined));
}
