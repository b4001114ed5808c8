// System calls in process, and how their cost grows with the amount of work.
import { bootKernel } from "../src/kernel/boot.ts";
import type { Blocking } from "../src/kernel/core/context.ts";
import { readLog } from "../src/kernel/core/log.ts";
import { O_RDWR } from "../src/kernel/fs/flags.ts";
import { sys_open } from "../src/kernel/fs/open.ts";
import { sys_read, sys_write } from "../src/kernel/fs/read-write.ts";
import { sys_delete_module, sys_init_module } from "../src/kernel/module/load.ts";
import { UserBuffer } from "../src/kernel/uaccess/user-memory.ts";
import { startProcess } from "../src/kernel/user-process.ts";
import { type CompiledModule, compile } from "../src/loader/compile.ts";
import { readSources } from "../src/loader/sources.ts";
import { compare, type Row, tenfold, time } from "./measure.ts";

const PAIRS = 100_000;
const MESSAGE = Buffer.from("a short message\n");
const mailbox = compile(readSources("modules/mailbox.ts"));

function* succeed(call: Blocking<number>): Blocking<number> {
  const result = yield* call;
  if (result < 0) throw new Error(`a call failed with ${result}`);
  return result;
}

/** The milliseconds that a program takes in a fresh kernel. */
function timeProgram(program: Blocking<void>): number {
  const kernel = bootKernel();
  kernel.enter(() => startProcess("bench", program));
  const milliseconds = time(() => kernel.run());
  for (const { message } of kernel.findings.values()) throw new Error(message);
  return milliseconds;
}

function* mailboxPairs(image = mailbox): Blocking<void> {
  yield* succeed(sys_init_module(image, []));
  const fd = yield* succeed(sys_open("/dev/mailbox", O_RDWR));
  const [sent, received] = [new UserBuffer(MESSAGE).pointer, new UserBuffer(64).pointer];
  for (let i = 0; i < PAIRS; i++) {
    const written = yield* sys_write(fd, sent, MESSAGE.length);
    if ((yield* sys_read(fd, received, 64)) !== written || written < 0) throw new Error("lost");
  }
}

function plainPairs(): void {
  const queue: Uint8Array[] = [];
  const received = new Uint8Array(64);
  for (let i = 0; i < PAIRS; i++) {
    queue.push(new Uint8Array(MESSAGE));
    received.set(queue.shift() as Uint8Array);
  }
}

function pairsRow(): Row {
  const row = compare(
    {
      work: "A write and a read on mailbox, in process",
      baseline: "the same queue in plain TypeScript",
    },
    () => timeProgram(mailboxPairs()),
    () => time(plainPairs),
  );
  const rate = Math.round(PAIRS / row.milliseconds) * 1000;
  return { ...row, detail: `${rate.toLocaleString("en")} pairs a second; the aim is 200,000` };
}

function languagesRow(): Row {
  const twin = (ending: string) => compile(readSources(`fixtures/linux/mailbox/mailbox.${ending}`));
  const [c, typescript] = [twin("c"), twin("ts")];
  return compare(
    { work: "A write and a read on mailbox.c, in process", baseline: "on mailbox.ts", target: 1 },
    () => timeProgram(mailboxPairs(c)),
    () => timeProgram(mailboxPairs(typescript)),
  );
}

function small(name: string, init: string, exit = ""): CompiledModule {
  const text = `import { defineModule, GFP_KERNEL, kfree, kmalloc, pr_info } from "kmod";
    const held = [];
    export default defineModule({
      name: "${name}", license: "GPL", init() { ${init}; return 0; }, exit() { ${exit} } });`;
  return compile({ entry: "small.ts", files: { "small.ts": text } });
}

const ALLOCATE = "while (held.length < 10) held.push(kmalloc(64, GFP_KERNEL))";
const FREE = "for (const each of held) kfree(each)";
const many = Array.from({ length: 1000 }, (_, index) => small(`m${index}`, ALLOCATE, FREE));

/** Runs take the modules in turn, so that a small run's code is no warmer than a large one's. */
function* loadModules(count: number): Blocking<void> {
  const images = many.splice(0, count);
  many.push(...images);
  for (const image of images) yield* succeed(sys_init_module(image, []));
  for (const { name } of images) yield* succeed(sys_delete_module(name, false));
}

function* logLines(count: number): Blocking<void> {
  const chatty = small("chatty", `for (let i = 0; i < ${count}; i++) pr_info("line %d\\n", i)`);
  yield* succeed(sys_init_module(chatty, []));
  if (readLog().at(-1)?.text !== `line ${count - 1}`) throw new Error("the log lost its last line");
}

/** They are closed as the process ends. */
function* openDescriptors(count: number): Blocking<void> {
  yield* succeed(sys_init_module(mailbox, []));
  for (let i = 0; i < count; i++) yield* succeed(sys_open("/dev/mailbox", O_RDWR));
}

function growthRow(what: string, usual: number, program: (count: number) => Blocking<void>): Row {
  const amount = (count: number) => count.toLocaleString("en");
  const row = { work: `${amount(10 * usual)} ${what}`, baseline: amount(usual) };
  return tenfold(row, usual, (count) => timeProgram(program(count)), 9);
}

export default function rows(): Row[] {
  return [
    pairsRow(),
    languagesRow(),
    growthRow("modules loaded and unloaded", 100, loadModules),
    growthRow("log lines", 10_000, logLines),
    growthRow("descriptors opened and closed", 1000, openDescriptors),
  ];
}
