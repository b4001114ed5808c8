import * as z from "zod/mini";
import { fileOf } from "../../kernel/fs/descriptors.ts";
import type { File } from "../../kernel/fs/file.ts";
import { coreIoctlName } from "../../kernel/fs/ioctl.ts";
import { _IOC_DIR, _IOC_NR, _IOC_SIZE, _IOC_TYPE } from "../../kernel/fs/ioctl-numbers.ts";
import { bytesWord, commandLine, option } from "../command-line.ts";
import { fitsInBuffer, ioctlField, packFields } from "../ioctl-fields.ts";
import { requestNamed, unknownRequest } from "../ioctl-requests.ts";
import type { Process } from "../process.ts";
import * as sys from "../syscalls.ts";
import { defineVerb, field, fileFields, longOf, type StoredInteger } from "../verb.ts";

const MACROS = ["_IO", "_IOW", "_IOR", "_IOWR"];

/** As the macro that builds it, if there is one that can be typed. */
function formatRequest(request: number | string): string {
  if (typeof request === "string") return request;
  const [direction, size] = [_IOC_DIR(request), _IOC_SIZE(request)];
  const type = String.fromCharCode(_IOC_TYPE(request));
  if (!/\w/.test(type) || (direction === 0 && size !== 0)) return `0x${request.toString(16)}`;
  return `${MACROS[direction]}('${type}',${_IOC_NR(request)}${direction ? `,${size}` : ""})`;
}

function resolveRequest(request: number | string, file: File, process: Process): number {
  if (typeof request === "number") return request;
  return requestNamed(request, file) ?? process.fail(`kmod ioctl: ${unknownRequest(request)}`, 2);
}

export const ioctl = defineVerb({
  schema: z.object({
    verb: z.literal("ioctl"),
    ...fileFields,
    /** A number, or the name of a module's constant. */
    request: z.union([z.uint32(), z.string()]),
    /** An integer, passed by value, or a struct's fields, passed by pointer. */
    argument: z.optional(
      z.union([field.integer, z.array(ioctlField).check(z.refine(fitsInBuffer))]),
    ),
    mode: field.mode,
    compat: field.flag,
    badAddress: field.flag,
  }),

  format: ({ file, request, argument, mode, compat, nonblock, badAddress }) =>
    commandLine(
      ["ioctl", option("--compat", compat), option("--mode", mode)],
      [option("--nonblock", nonblock), option("--bad-address", badAddress)],
      [file, formatRequest(request)],
      Array.isArray(argument)
        ? argument.map(({ type, value }) => bytesWord(`${type}:${value}`))
        : argument,
    ),

  *run(command, process) {
    const { argument = 0, compat = false } = command;
    const fd = yield* process.open(command.file, command);
    const file = fileOf(fd) as File;
    const request = resolveRequest(command.request, file, process);
    process.hint(() => {
      const name = coreIoctlName(file, request);
      const advice = "so the driver never sees it. Build your numbers with _IO() and its kin";
      return name && `the kernel takes ioctl 0x${request.toString(16)} for ${name}, ${advice}`;
    });
    const struct = Array.isArray(argument) ? packFields(argument, compat) : undefined;
    const result = yield* sys.ioctl(
      fd,
      request,
      struct?.address ?? longOf(argument as StoredInteger),
      command,
    );
    const fields = struct?.unpack().map(({ type, value }) => `${type}:${value}\n`) ?? [];
    const text = `${process.check(result, command.file)}\n${fields.join("")}`;
    yield* process.print(Buffer.from(text, "latin1"));
  },
});
