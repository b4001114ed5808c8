// open, close, seek and poll.

import * as z from "zod/mini";
import { fileOf } from "../../kernel/fs/descriptors.ts";
import type { File } from "../../kernel/fs/file.ts";
import { sys_close } from "../../kernel/fs/open.ts";
import { commandLine, option } from "../command-line.ts";
import { hold, takeHeld } from "../handles.ts";
import * as sys from "../syscalls.ts";
import { defineVerb, field, fileFields, longOf } from "../verb.ts";

export const open = defineVerb({
  schema: z.object({
    verb: z.literal("open"),
    ...fileFields,
    mode: field.mode,
    append: field.flag,
  }),
  format: ({ file, mode, append, nonblock }) =>
    commandLine(
      "open",
      [option("--mode", mode), option("-a", append), option("--nonblock", nonblock)],
      file,
    ),
  *run(command, process) {
    const fd = yield* process.open(command.file, command);
    yield* process.print(`fd:${process.check(hold(fileOf(fd) as File), command.file)}\n`);
  },
});

export const close = defineVerb({
  schema: z.object({ verb: z.literal("close"), file: z.string() }),
  format: ({ file }) => commandLine("close", file),
  *run({ file }, process) {
    yield* sys_close(process.check(takeHeld(file), file));
  },
});

export const seek = defineVerb({
  schema: z.object({
    verb: z.literal("seek"),
    ...fileFields,
    offset: field.integer,
    whence: z.optional(z.enum(["set", "cur", "end"])),
  }),
  format: ({ file, nonblock, offset, whence }) =>
    commandLine("seek", option("--nonblock", nonblock), file, offset, whence),
  *run(command, process) {
    const fd = yield* process.open(command.file, { ...command, mode: "r" });
    const position = yield* sys.seek(fd, longOf(command.offset), command.whence);
    yield* process.print(`${process.check(position, command.file)}\n`);
  },
});

export const poll = defineVerb({
  schema: z.object({
    verb: z.literal("poll"),
    ...fileFields,
    /** Milliseconds. A negative one never runs out. */
    timeout: z.optional(z.int()),
    /** Room to write does not end the wait. */
    input: z.optional(z.boolean()),
  }),
  format: ({ file, nonblock, input, timeout }) =>
    commandLine("poll", option("--nonblock", nonblock), option("--input", input), file, timeout),
  *run(command, process) {
    const fd = yield* process.open(command.file, { ...command, mode: "r" });
    const result = yield* sys.poll(fd, command.input ? ["IN", "PRI"] : undefined, command.timeout);
    const names = sys.eventsIn(process.check(result, command.file));
    yield* process.print(`${names.join(" ") || "none"}\n`);
  },
});
