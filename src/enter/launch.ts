// Starts the first program, traced and filtered before it has run an instruction of its own.
import { existsSync } from "node:fs";
import { release } from "node:os";
import { strerror } from "../kernel/core/strerror.ts";
import { answeredCalls } from "./calls/system.ts";
import { callAt, TRACED_CALLS } from "./dispatch.ts";
import type { Thread } from "./process.ts";
import { maskOf } from "./signals.ts";
import type { Surroundings } from "./system-call.ts";
import { isSupported } from "./tracing/architecture.ts";
import { buildFilter } from "./tracing/filter.ts";
import { addressOf, libc, pinned, unavailable, words } from "./tracing/libc.ts";
import { CALL_TRAP, Resume } from "./tracing/tracee.ts";

const SHELL = "/bin/sh";
/** It waits to be seized, and then becomes the program. */
const SCRIPT = 'kill -STOP $$; exec "$@"';
const POSIX_SPAWN_SETSIGDEF = 4;
/** Node ignores these two, and a child would inherit that. */
const SIGPIPE_AND_SIGXFSZ = maskOf(13, 25);
const F_SETFD = 2;
const WUNTRACED = 2;
const SIGCONT = 18;
const PR_SET_CHILD_SUBREAPER = 36;
const PR_SET_NO_NEW_PRIVS = 38;
const SECCOMP_SET_MODE_FILTER = 1;
/** Leaves the processor's speculation as it is: this is no sandbox, and the defence is slow. */
const SECCOMP_FILTER_FLAG_SPEC_ALLOW = 4;

/** Refuses a machine on which programs cannot be traced, saying why. */
export function checkMachine(): void {
  if (process.platform !== "linux") {
    const name = { darwin: "macOS", win32: "Windows outside WSL 2" }[process.platform as string];
    throw unavailable(
      `it needs Linux's ptrace and seccomp, which ${name ?? process.platform} does not have`,
    );
  }
  if (!isSupported)
    throw unavailable(`it runs on x86-64 and arm64, and this machine is ${process.arch}`);
  const [major = 0, minor = 0] = release().split(".").map(Number);
  if (major * 1000 + minor < 5003)
    throw unavailable(`it needs Linux 5.3 or later, and this is ${release()}`);
  if (!existsSync("/proc/self/fd")) throw unavailable("it needs /proc, which is not mounted");
  libc.prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0);
}

/** A list of strings that ends in a null, with the strings after it. */
function vectorOf(texts: readonly string[]): Buffer {
  const strings = texts.map((text) => Buffer.from(`${text}\0`));
  const start = 8 * (strings.length + 1);
  const bytes = pinned(strings.reduce((size, { length }) => size + length, start));
  const address = addressOf(bytes);
  let offset = start;
  for (const [index, string] of strings.entries()) {
    bytes.writeBigUInt64LE(BigInt(address + offset), 8 * index);
    offset += string.copy(bytes, offset);
  }
  return bytes;
}

/** Gives the id of a process that has stopped itself. Node's own spawn would take its stops. */
export function spawnStopped(argv: readonly string[], environment: NodeJS.ProcessEnv): number {
  const [id, attributes, defaults] = [pinned(4), pinned(512), pinned(128)];
  defaults.writeBigUInt64LE(SIGPIPE_AND_SIGXFSZ);
  // Node has marked its standard streams to be closed at an exec.
  for (const fd of [0, 1, 2]) libc.fcntl(fd, F_SETFD, 0);
  libc.posix_spawnattr_init(attributes);
  libc.posix_spawnattr_setsigdefault(attributes, defaults);
  libc.posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGDEF);
  const variables = Object.entries(environment).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${value}`,
  );
  const args = vectorOf([SHELL, "-c", SCRIPT, "kmod enter", ...argv]);
  const errno = libc.posix_spawn(id, SHELL, null, attributes, args, vectorOf(variables));
  if (errno !== 0) throw unavailable(`it could not start ${SHELL}: ${strerror(errno)}`);
  libc.waitpid(id.readInt32LE(), null, WUNTRACED);
  return id.readInt32LE();
}

/** Seizes that process, and has it install the filter in place of its next call. */
export async function confine(thread: Thread, surroundings: Surroundings): Promise<void> {
  const forbidden = (what: string, error: number): Error =>
    unavailable(
      `${what} is forbidden here (${strerror(-error)}): a container may not allow it, and nor does a debugger or another \`kmod enter\``,
    );
  const error = thread.seize();
  if (error < 0) throw forbidden("ptrace", error);
  let stop = await thread.nextStop();
  libc.kill(thread.id, SIGCONT);
  while (stop.signal !== CALL_TRAP) stop = await thread.resume(Resume.toCall);

  const call = callAt(thread, surroundings);
  const filter = buildFilter(TRACED_CALLS, answeredCalls());
  const program = await call.lend(words([filter.length / 8, await call.lend(filter, 16)]));
  const result =
    (await call.run("prctl", [PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0])) ||
    (await call.run("seccomp", [SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_SPEC_ALLOW, program]));
  if (result < 0) throw forbidden("seccomp", result);
  call.repeat();
}
