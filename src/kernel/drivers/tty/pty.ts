// The terminal that each command has: what a module writes to it goes to whoever ran the command.

import { running } from "../../core/context.ts";
import { EIO, ENOIOCTLCMD } from "../../core/errno.ts";
import { readBytes } from "../../data/cstring.ts";
import { sizeArgument } from "../../data/sizes.ts";
import { requireInstance } from "../../objects/arguments.ts";
import { taskStructOf } from "../../process/task-struct.ts";
import type { Task } from "../../sched/task.ts";
import { Tty, type tty_driver } from "./tty.ts";

/** What the other end reads in a second. A write cannot wait for room, so the rest is refused. */
const BYTES_PER_SECOND = 64 * 1024;
/** What Linux's pty buffers, and so the most room that it ever promises. */
const BUFFER_SIZE = 8192;

class Pty extends Tty {
  private second = 0;
  private written = 0;
  private decoder: InstanceType<typeof TextDecoder> | undefined;

  constructor(
    private readonly owner: Task,
    private readonly display: (text: string) => void,
  ) {
    super(driver, "pts0", 0);
  }

  $room(): number {
    const second = Math.floor(running.kernel.clock.now / 1e9);
    if (second !== this.second) [this.second, this.written] = [second, 0];
    return this.owner.exited ? 0 : BYTES_PER_SECOND - this.written;
  }

  $write(bytes: Uint8Array): number {
    if (this.owner.exited) return -EIO;
    const taken = bytes.subarray(0, this.$room());
    this.written += taken.length;
    this.decoder ??= new TextDecoder();
    // A driver ends a line with CR LF, and the user's own terminal adds the CR again.
    const text = this.decoder.decode(taken, { stream: true }).replace(/\r(?=\n|$)/g, "");
    if (text) this.display(text);
    return taken.length;
  }
}

const ptyOf = (tty: Tty): Pty => requireInstance(Pty, tty, "a command's struct tty_struct");

const driver: tty_driver = Object.freeze({
  driver_name: "pty_slave",
  name: "pts",
  major: 136,
  minor_start: 0,
  ops: Object.freeze<tty_driver["ops"]>({
    write: (tty, text, count) => ptyOf(tty).$write(readBytes(text, sizeArgument(count))),
    write_room: (tty) => Math.min(ptyOf(tty).$room(), BUFFER_SIZE),
    ioctl: () => -ENOIOCTLCMD,
  }),
});

/** Gives a process a terminal, which hangs up when the process ends. */
export function attachTerminal(task: Task, display: (text: string) => void): void {
  taskStructOf(task).signal.tty = new Pty(task, display);
}
