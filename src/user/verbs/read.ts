// cat and read.
import * as z from "zod/mini";
import { O_RDONLY } from "../../kernel/fs/flags.ts";
import { sys_close } from "../../kernel/fs/open.ts";
import { sys_pread, sys_read } from "../../kernel/fs/read-write.ts";
import { UNMAPPED_ADDRESS, UserBuffer, u64_to_user_ptr } from "../../kernel/uaccess/user-memory.ts";
import { commandLine, option } from "../command-line.ts";
import { openFile } from "../handles.ts";
import { defineVerb, field, fileFields } from "../verb.ts";

/** What coreutils' cat asks for. */
const CHUNK = 128 * 1024;

export const cat = defineVerb({
  schema: z.object({ verb: z.literal("cat"), files: z.array(z.string()), nonblock: field.flag }),
  format: ({ files, nonblock }) => commandLine("cat", option("--nonblock", nonblock), files),
  *run({ files, nonblock }, process) {
    const buffer = new UserBuffer(CHUNK);
    for (const file of files) {
      const fd = yield* openFile(process, { file, nonblock }, O_RDONLY);
      for (;;) {
        const length = process.check(yield* sys_read(fd, buffer.pointer, CHUNK), file);
        if (length <= 0) break;
        yield* process.print(buffer.bytes(0, Math.min(length, CHUNK)));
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
    const { file, count, offset } = command;
    const fd = yield* openFile(process, command, O_RDONLY);
    const buffer = new UserBuffer(count);
    const to = command.badAddress ? u64_to_user_ptr(UNMAPPED_ADDRESS) : buffer.pointer;
    const call = offset === undefined ? sys_read(fd, to, count) : sys_pread(fd, to, count, offset);
    const length = process.check(yield* call, file);
    if (length > 0) yield* process.print(buffer.bytes(0, Math.min(length, count)));
  },
});
