import * as z from "zod/mini";
import { O_RDONLY, O_RDWR } from "../../kernel/fs/flags.ts";
import {
  loadMapped,
  MAP_SHARED,
  PROT_READ,
  PROT_WRITE,
  storeMapped,
  sys_mmap,
} from "../../kernel/mm/mmap/mmap.ts";
import { SIGBUS } from "../../kernel/process/signal.ts";
import { bytesWord, commandLine, option } from "../command-line.ts";
import { openFile } from "../handles.ts";
import { Exit, type Process } from "../process.ts";
import { defineVerb, field, fileFields } from "../verb.ts";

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
    const { file, length, offset = 0, write } = command;
    const fd = yield* openFile(process, command, write === undefined ? O_RDONLY : O_RDWR);
    const protection = write === undefined ? PROT_READ : PROT_READ | PROT_WRITE;
    const address = process.check(
      yield* sys_mmap(length, protection, MAP_SHARED, fd, offset),
      file,
    );
    const signal = yield* storeMapped(address, Buffer.from(write ?? "", "latin1"));
    const bytes = signal || (yield* loadMapped(address, length));
    if (typeof bytes === "number") dieOf(bytes, process);
    yield* process.print(bytes);
  },
});
