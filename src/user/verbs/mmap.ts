import * as z from "zod/mini";
import { loadMapped, storeMapped } from "../../kernel/mm/mmap/mmap.ts";
import { SIGBUS } from "../../kernel/process/signal.ts";
import { bytesWord, commandLine, option } from "../command-line.ts";
import { Exit, type Process } from "../process.ts";
import * as sys from "../syscalls.ts";
import { defineVerb, field, fileFields, longOf } from "../verb.ts";

function dieOf(signal: number, process: Process): never {
  process.hint(() =>
    signal === SIGBUS
      ? "the process died of SIGBUS: the driver gave no page for part of the mapping"
      : "the process died of SIGSEGV: it touched memory outside the mapping",
  );
  throw new Exit(128 + signal);
}

export const mmap = defineVerb({
  schema: z.object({
    verb: z.literal("mmap"),
    ...fileFields,
    length: field.count,
    offset: field.offset,
    /** What to store at the start of the mapping, before it is printed. */
    write: z.optional(field.bytes),
  }),
  format: ({ file, length, offset, write, nonblock }) =>
    commandLine(
      ["mmap", option("--nonblock", nonblock), option("--offset", offset)],
      [option("--write", write && bytesWord(write)), file, length],
    ),
  *run(command, process) {
    const { file, length, offset, write, nonblock } = command;
    const mode = write === undefined ? "r" : "rw";
    const fd = yield* process.open(file, { mode, nonblock });
    const address = process.check(yield* sys.mmap(fd, length, mode, longOf(offset)), file);
    const signal = yield* storeMapped(address, Buffer.from(write ?? "", "latin1"));
    const bytes = signal || (yield* loadMapped(address, length));
    if (typeof bytes === "number") dieOf(bytes, process);
    yield* process.print(bytes);
  },
});
