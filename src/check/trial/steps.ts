// The commands that scenarios are made of, and the ways to vary one.
import type { Command, CommandOf } from "../../user/command.ts";
import type { Step } from "./scenario.ts";

export const PAUSE: Step = { command: { verb: "sleep", milliseconds: 10_000 } };
/** The first two descriptors that `kmod open` gives. */
export const FIRST_FD = "fd:3";
export const SECOND_FD = "fd:4";

export function write(file: string, data: string, more: Partial<CommandOf<"write">> = {}): Command {
  return { verb: "write", file, data, once: true, ...more };
}

export function read(file: string, count: number, more: Partial<CommandOf<"read">> = {}): Command {
  return { verb: "read", file, count, ...more };
}

export function asSteps(commands: readonly Command[]): Step[] {
  return commands.map((command) => ({ command }));
}

export function closing(file: string): Step {
  return { command: { verb: "close", file } };
}

/** Whether it may leave the module in another state, which a mere look does not. */
export function changesState({ command }: Step): boolean {
  return !["read", "poll", "cat"].includes(command.verb);
}

export function fileOf({ command }: Step): string | undefined {
  return "file" in command && command.verb !== "insmod" ? command.file : undefined;
}

/** The same for steps that do the same thing to the same file. */
export function operationOf(step: Step): string {
  return `${step.command.verb} ${fileOf(step)}`;
}

/** The same, except that each ioctl is an operation of its own. */
export function requestOf(step: Step): string {
  const { command } = step;
  if (fileOf(step) === undefined) return JSON.stringify(command);
  return command.verb === "ioctl" ? `${operationOf(step)} ${command.request}` : operationOf(step);
}

/** Whether it is an ordinary use, with nothing hostile about it. */
export function isPlain({ command, interrupted, rewrite }: Step): boolean {
  const options = ["badAddress", "offset", "nonblock", "append", "compat", "mode"];
  const empty =
    command.verb === "write" ? command.data === "" : command.verb === "read" && command.count === 0;
  return !interrupted && !rewrite && !empty && !options.some((option) => option in command);
}

export function inBackground(step: Step): Step {
  return { ...step, background: true };
}

/** The same command on another file or descriptor. */
export function on(file: string, step: Step): Step {
  return fileOf(step) === undefined
    ? step
    : { ...step, command: { ...step.command, file } as Command };
}

/** The steps, all started at one moment. */
export function together(...all: Step[]): Step[] {
  return all.map((step, index) => (index < all.length - 1 ? inBackground(step) : step));
}
