import { readFileSync } from "node:fs";
import { bootKernel } from "../src/kernel/boot.ts";
import { sys_init_module } from "../src/kernel/module/load.ts";
import { startProcess } from "../src/kernel/user-process.ts";
import { compile } from "../src/loader/compile.ts";
import { compare, type Row, tenfold, time } from "./measure.ts";

const TURNS = 20_000_000;

const LOOPS = {
  "An arithmetic loop over locals": `let sum = 0;
    for (let i = 0; i < turns; i++) sum = (sum + Math.imul(i, i) + (sum >>> 3)) | 0;
    return sum;`,
  "A hash over locals": `let hash = 2166136261;
    for (let i = 0; i < turns; i++) hash = Math.imul(hash ^ i, 16777619) >>> 0;
    return hash;`,
  "A floating-point sum over locals": `let sum = 0, i = 0;
    while (i < turns) sum += i++ * 0.5;
    return sum;`,
  "Nested loops over locals": `let sum = 0;
    for (let i = 0; i < turns / 8; i++) for (let bit = 0; bit < 8; bit++) sum = (sum + (i >> bit)) & 0xffff;
    return sum;`,
  "A loop over locals with a branch": `let crc = -1;
    for (let i = 0; i < turns; i++) {
      if ((crc & 1) === 1) crc = (crc >>> 1) ^ 0xedb88320;
      else crc = crc >> 1;
    }
    return crc;`,
};

function compileText(text: string) {
  return compile({ entry: "bench.ts", files: { "bench.ts": text } });
}

function loopRow([work, body]: [string, string]): Row {
  const plain = new Function("turns", body);
  const image = compileText(`import { defineModule } from "kmod";
    function loop(turns) { ${body} }
    const init = () => (loop(${TURNS}) === ${plain(TURNS)} ? 0 : -1);
    export default defineModule({ name: "bench", license: "GPL", init });`);
  function load(): void {
    const kernel = bootKernel();
    let result: number | undefined;
    function* insmod() {
      result = yield* sys_init_module(image, []);
    }
    const task = kernel.enter(() => startProcess("insmod", insmod()));
    kernel.run({ until: () => task.exited });
    if (result !== 0) throw new Error("the compiled loop gave another result");
  }
  const row = { work, baseline: "the same loop uncompiled", target: 3 };
  return compare(
    row,
    () => time(load),
    () => time(() => plain(TURNS)),
  );
}

function compileRow(): Row {
  const mailbox = readFileSync("fixtures/linux/mailbox/mailbox.ts", "utf8");
  const [start, end] = [mailbox.indexOf("const MAX_LENGTH"), mailbox.indexOf("export default")];
  let edits = 0;
  function edited(copies: number): number {
    const more = `{${mailbox.slice(start, end)}}\n`.repeat(copies - 1);
    return time(() => compileText(`${mailbox}${more}// ${edits++}`));
  }
  const row = {
    work: "Compiling ten times mailbox.ts",
    baseline: "compiling mailbox.ts",
    target: 10,
  };
  return compare(
    row,
    () => edited(10),
    () => edited(1),
    15,
  );
}

const OWN_NAME =
  /\b(mailbox_\w+|message|discard|clear|arrived|lock|queued?|delivered|misc|(?<!\.)fops)\b/gi;

/** Each copy has names of its own, and stays in use, since what nothing uses is not compiled. */
function compileCRow(): Row {
  const mailbox = readFileSync("fixtures/linux/mailbox/mailbox.c", "utf8");
  const start = mailbox.indexOf("\n", mailbox.lastIndexOf("#include"));
  const body = mailbox.slice(start, mailbox.indexOf("module_init("));
  function copy(number: number): string {
    const uses = `void *uses${number}[] = { mailbox_init, mailbox_exit };\n`;
    return `${body}${uses}`.replace(OWN_NAME, `$1_${number}`);
  }
  let edits = 0;
  function edited(copies: number): number {
    const more = Array.from({ length: copies - 1 }, (_, number) => copy(number)).join("");
    const files = { "bench.c": `${mailbox}${more}// ${edits++}` };
    return time(() => compile({ entry: "bench.c", files }));
  }
  const row = { work: "Compiling 100 times mailbox.c", baseline: "ten times mailbox.c" };
  return tenfold(row, 10, edited);
}

export default function rows(): Row[] {
  return [...Object.entries(LOOPS).map(loopRow), compileRow(), compileCRow()];
}
