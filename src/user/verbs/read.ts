// cat and read.

import * as z from "zod/mini";
import { sys_close } from "../../kernel/fs/open.ts";
import { UserBuffer } from "../../kernel/uaccess/user-memory.ts";
import { commandLine, option } from "../command-line.ts";
import * as sys from "../syscalls.ts";
import { defineVerb, field, fileFields, transferOptions } from "../verb.ts";

/** What coreutils' cat asks for. */
const CHUNK = 128 * 1024;

export const cat = defineVerb({
  schema: z.object({ verb: z.literal("cat"), files: z.array(z.string()), nonblock: field.flag }),
  format: ({ files, nonblock }) => commandLine("cat", option("--nonblock", nonblock), files),
  *run({ files, nonblock }, process) {
    const buffer = new UserBuffer(CHUNK);
    for (const file of files) {
      const fd = yield* process.open(file, { mode: "r", nonblock });
      for (;;) {
        const length = process.check(yield* sys.read(fd, buffer), file);
        if (length <= 0) break;
        yield* process.print(sys.bytesRead(buffer, length));
      }
      yield* sys_close(fd);
    }
  },
});

export const read = defineVerb({
  schema: z.object({
    verb: z.literal("read"),
    ...fileFields,
    count: field.count,
    offset: field.offset,
    badAddress: field.flag,
  }),
  format: ({ file, count, nonblock, offset, badAddress }) =>
    commandLine(
      "read",
      [option("--nonblock", nonblock), option("--offset", offset)],
      [option("--bad-address", badAddress), file, count],
    ),
  *run(command, process) {
    const { file, count, nonblock } = command;
    const fd = yield* process.open(file, { mode: "r", nonblock });
    const buffer = new UserBuffer(count);
    const length = process.check(yield* sys.read(fd, buffer, transferOptions(command)), file);
    if (length > 0) yield* process.print(sys.bytesRead(buffer, length));
  },
});
