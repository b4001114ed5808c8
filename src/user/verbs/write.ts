import * as z from "zod/mini";
import { running } from "../../kernel/core/context.ts";
import { report } from "../../kernel/core/report.ts";
import { UserBuffer } from "../../kernel/uaccess/user-memory.ts";
import { commandLine, isPrintable, option, printf } from "../command-line.ts";
import { ENDLESS_WRITE } from "../findings.ts";
import * as sys from "../syscalls.ts";
import { defineVerb, field, fileFields, transferOptions } from "../verb.ts";

/** How many writes in a row may take nothing. A reader may yet make room, so it is not one. */
const MAX_EMPTY_WRITES = 1000;
const LONGEST_TEXT = 80;

function reportEndlessWrite(count: number): void {
  report(ENDLESS_WRITE, {
    message: `write of ${count} bytes keeps returning 0, so its caller never finishes`,
    sites: [["returned here", running.task.returnedAt]],
  });
}

export const write = defineVerb({
  schema: z.object({
    verb: z.literal("write"),
    ...fileFields,
    /** All that is written, with its final newline if it has one. */
    data: field.bytes,
    append: field.flag,
    once: field.flag,
    offset: field.offset,
    badAddress: field.flag,
  }),

  format({ file, data, append, once, nonblock, offset, badAddress }) {
    const options = [
      [option("-a", append), option("--once", once), option("--nonblock", nonblock)],
      [option("--offset", offset), option("--bad-address", badAddress)],
    ];
    const text = data.replace(/\n$/, "");
    return isPrintable(text) && text.length <= LONGEST_TEXT
      ? commandLine("write", option("-n", text === data), options, file, text)
      : `${printf(data)} | ${commandLine("write", options, file)}`;
  },

  *run(command, process) {
    const { file, nonblock, append } = command;
    const fd = yield* process.open(file, { mode: "w", nonblock, append, truncate: !append });
    const buffer = new UserBuffer(Buffer.from(command.data, "latin1"));
    let done = 0;
    let empty = 0;
    do {
      const taken = process.check(
        yield* sys.write(fd, buffer, transferOptions(command), done),
        file,
      );
      if (command.once) return yield* process.print(`${taken}\n`);
      empty = taken > 0 ? 0 : empty + 1;
      if (empty === MAX_EMPTY_WRITES) return reportEndlessWrite(buffer.size - done);
      done += Math.max(0, taken);
    } while (done < buffer.size);
  },
});
