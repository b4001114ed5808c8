// evtest: describes an input device through its ioctls, then prints its events by name.

import * as z from "zod/mini";
import type { Blocking } from "../../kernel/core/context.ts";
import { bitsIn, FAMILIES } from "../../kernel/drivers/input/capabilities.ts";
import {
  EV_ABS,
  EV_LED,
  EV_REP,
  EV_SW,
  EV_SYN,
  SYN_REPORT,
} from "../../kernel/drivers/input/codes/events.ts";
import { codeName, eventCodeName } from "../../kernel/drivers/input/codes/names.ts";
import * as evdev from "../../kernel/drivers/input/ioctl-numbers.ts";
import { decodeEvent, EVENT_SIZE, type TimedEvent } from "../../kernel/drivers/input/reader.ts";
import { UserBuffer } from "../../kernel/uaccess/user-memory.ts";
import { commandLine, option } from "../command-line.ts";
import type { Process } from "../process.ts";
import * as sys from "../syscalls.ts";
import { defineVerb, field } from "../verb.ts";

/** Enough for any answer: a name, or a bitmap of all keys. */
const ANSWER_SIZE = 256;
const EVENTS_PER_READ = 64;
const AXIS_FIELDS = ["Value", "Min", "Max", "Fuzz", "Flat", "Resolution"];
const STATES = new Map([
  [EV_LED, evdev.EVIOCGLED],
  [EV_SW, evdev.EVIOCGSW],
]);

/** Makes an ioctl, and gives its answer, which is zeros if it failed. */
function* ask(fd: number, request: number): Blocking<Buffer> {
  const answer = Buffer.alloc(ANSWER_SIZE);
  yield* sys.ioctl(fd, request, answer);
  return answer;
}

function* describeAxis(fd: number, code: number): Blocking<string[]> {
  const info = yield* ask(fd, evdev.EVIOCGABS(code));
  return AXIS_FIELDS.flatMap((name, i) => {
    const value = info.readInt32LE(4 * i);
    return i < 3 || value ? `      ${name.padEnd(5)} ${String(value).padStart(6)}` : [];
  });
}

function* describeType(fd: number, type: number): Blocking<string[]> {
  const lines = [`  Event type ${type} (${codeName("EV", type)})`];
  if (type === EV_REP) {
    const settings = yield* ask(fd, evdev.EVIOCGREP);
    lines.push(`    Delay ${settings.readUInt32LE(0)} ms, period ${settings.readUInt32LE(4)} ms`);
  }
  if (!FAMILIES.has(type)) return lines;
  const getState = STATES.get(type);
  const on = getState && bitsIn(yield* ask(fd, getState(ANSWER_SIZE)));
  for (const code of bitsIn(yield* ask(fd, evdev.EVIOCGBIT(type, ANSWER_SIZE)))) {
    const state = on ? ` state ${Number(on.includes(code))}` : "";
    lines.push(`    Event code ${code} (${eventCodeName(type, code)})${state}`);
    if (type === EV_ABS) lines.push(...(yield* describeAxis(fd, code)));
  }
  return lines;
}

function* describeDevice(fd: number): Blocking<string> {
  const id = yield* ask(fd, evdev.EVIOCGID);
  const [bus, vendor, product, version] = [0, 2, 4, 6].map((at) =>
    id.readUInt16LE(at).toString(16),
  );
  const [name] = (yield* ask(fd, evdev.EVIOCGNAME(ANSWER_SIZE))).toString().split("\0");
  const lines = [
    `Input device ID: bus 0x${bus} vendor 0x${vendor} product 0x${product} version 0x${version}`,
    `Input device name: "${name || "Unknown"}"`,
    "Supported events:",
  ];
  for (const type of bitsIn(yield* ask(fd, evdev.EVIOCGBIT(0, ANSWER_SIZE)))) {
    lines.push(...(yield* describeType(fd, type)));
  }
  lines.push("Properties:");
  for (const property of bitsIn(yield* ask(fd, evdev.EVIOCGPROP(ANSWER_SIZE)))) {
    lines.push(`  Property type ${property} (${codeName("INPUT_PROP", property)})`);
  }
  return `${lines.join("\n")}\nTesting ... (interrupt to exit)\n`;
}

function formatEvent({ time, type, code, value }: TimedEvent): string {
  const microseconds = String((time / 1000n) % 1_000_000n).padStart(6, "0");
  const start = `Event: time ${time / 1_000_000_000n}.${microseconds},`;
  const name = eventCodeName(type, code);
  if (type !== EV_SYN) {
    return `${start} type ${type} (${codeName("EV", type)}), code ${code} (${name}), value ${value}\n`;
  }
  return code === SYN_REPORT
    ? `${start} -------------- ${name} ------------\n`
    : `${start} >>>>>>>>>>>>>> ${name} <<<<<<<<<<<<\n`;
}

function* requireInputDevice(fd: number, file: string, process: Process): Blocking<void> {
  const version = Buffer.alloc(4);
  const result = yield* sys.ioctl(fd, evdev.EVIOCGVERSION, version);
  if (result === 0 && version.readUInt32LE() === evdev.EV_VERSION) return;
  process.hint(() => "`kmod cat /proc/bus/input/devices` lists the input devices and their nodes");
  process.fail(`kmod evtest: ${file}: Not an input device`);
}

export const evtest = defineVerb({
  schema: z.object({
    verb: z.literal("evtest"),
    file: z.string(),
    /** How many events to print. With none it goes on until the device goes. */
    count: z.optional(z.int().check(z.gte(0))),
    grab: field.flag,
    quiet: field.flag,
  }),
  format: ({ file, count, grab, quiet }) =>
    commandLine(
      "evtest",
      [option("--count", count), option("--grab", grab), option("--quiet", quiet)],
      file,
    ),
  *run({ file, count = Infinity, grab, quiet }, process) {
    const fd = yield* process.open(file, { mode: "r" });
    yield* requireInputDevice(fd, file, process);
    if (grab) process.check(yield* sys.ioctl(fd, evdev.EVIOCGRAB, 1), file);
    if (!quiet) yield* process.print(yield* describeDevice(fd));
    const buffer = new UserBuffer(EVENTS_PER_READ * EVENT_SIZE);
    for (let left = count; left > 0; ) {
      const wanted = Math.min(left, EVENTS_PER_READ) * EVENT_SIZE;
      const length = process.check(yield* sys.read(fd, buffer, {}, wanted), file);
      if (length < EVENT_SIZE) return;
      let text = "";
      for (let at = 0; at + EVENT_SIZE <= Math.min(length, wanted); at += EVENT_SIZE, left--) {
        text += formatEvent(decodeEvent(Buffer.from(buffer.bytes(at, EVENT_SIZE))));
      }
      yield* process.print(text);
    }
  },
});
