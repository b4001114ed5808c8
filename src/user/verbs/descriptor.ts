// open, close, seek and poll.
import * as z from "zod/mini";
import { fileOf } from "../../kernel/fs/descriptors.ts";
import type { File } from "../../kernel/fs/file.ts";
import { O_APPEND, O_RDONLY, SEEK_CUR, SEEK_END, SEEK_SET } from "../../kernel/fs/flags.ts";
import { sys_close } from "../../kernel/fs/open.ts";
import { EPOLLERR, EPOLLHUP, EPOLLIN, EPOLLOUT, EPOLLPRI, sys_poll } from "../../kernel/fs/poll.ts";
import { sys_lseek } from "../../kernel/fs/read-write.ts";
import { commandLine, option } from "../command-line.ts";
import { ACCESS_MODES, hold, letGo, openFile } from "../handles.ts";
import { defineVerb, field, fileFields } from "../verb.ts";

const WHENCES = { set: SEEK_SET, cur: SEEK_CUR, end: SEEK_END };
const EVENTS = { IN: EPOLLIN, PRI: EPOLLPRI, OUT: EPOLLOUT, ERR: EPOLLERR, HUP: EPOLLHUP };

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
    const flags = ACCESS_MODES[command.mode ?? "rw"] | (command.append ? O_APPEND : 0);
    const fd = yield* openFile(process, command, flags);
    yield* process.print(`fd:${process.check(hold(fileOf(fd) as File), command.file)}\n`);
  },
});

export const close = defineVerb({
  schema: z.object({ verb: z.literal("close"), file: z.string() }),
  format: ({ file }) => commandLine("close", file),
  *run({ file }, process) {
    yield* sys_close(process.check(letGo(file), file));
  },
});

export const seek = defineVerb({
  schema: z.object({
    verb: z.literal("seek"),
    ...fileFields,
    offset: z.number(),
    whence: z.optional(z.enum(["set", "cur", "end"])),
  }),
  format: ({ file, nonblock, offset, whence }) =>
    commandLine("seek", option("--nonblock", nonblock), file, offset, whence),
  *run(command, process) {
    const fd = yield* openFile(process, command, O_RDONLY);
    const position = yield* sys_lseek(fd, command.offset, WHENCES[command.whence ?? "set"]);
    yield* process.print(`${BigInt(process.check(position, command.file))}\n`);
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
    const fd = yield* openFile(process, command, O_RDONLY);
    const events = EPOLLIN | EPOLLPRI | (command.input ? 0 : EPOLLOUT);
    const result = yield* sys_poll(fd, events, command.timeout ?? 0);
    const ready = process.check(result, command.file);
    const names = Object.entries(EVENTS).flatMap(([name, bit]) => (ready & bit ? [name] : []));
    yield* process.print(`${names.join(" ") || "none"}\n`);
  },
});
