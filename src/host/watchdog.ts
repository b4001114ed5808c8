// Keeps a client from waiting in silence on a host that cannot answer.
import { readdirSync, readFileSync, readlinkSync, realpathSync } from "node:fs";
import { basename } from "node:path";
import { hostProgram } from "./installation.ts";
import { Refusal } from "./refusal.ts";

const LOOK_MS = 1000;
/** In looks. A host that is stopped for a moment, or busy for a while, is waited for. */
const STOPPED_LIMIT = 3;
const BUSY_NOTICE = 15;
const BUSY_LIMIT = 180;

/** Only Linux tells. A host works in its folder. */
function findHost(home: string): number | undefined {
  function isHost(pid: string): boolean {
    try {
      if (readlinkSync(`/proc/${pid}/cwd`) !== realpathSync(home)) return false;
      const words = readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0");
      return words.some((word) => basename(word) === basename(hostProgram()));
    } catch {
      return false;
    }
  }
  try {
    return (
      Number(readdirSync("/proc").find((name) => /^\d+$/.test(name) && isHost(name))) || undefined
    );
  } catch {
    return undefined;
  }
}

/** By a signal or by a debugger. */
function isStopped(pid: number | undefined): boolean {
  try {
    return /^State:\s+T/im.test(readFileSync(`/proc/${pid}/status`, "utf8"));
  } catch {
    return false;
  }
}

interface Waiter {
  /** Whether the host has taken the command on, after which it cannot be called off. */
  accepted(): boolean;
  /** Whether a stopped host is to be woken, as it must be to halt. */
  readonly wakes: boolean;
  say(message: string): void;
  giveUp(reason: Refusal): void;
}

/** Gives the function that ends the watch. */
export function watchHost(home: string, { accepted, wakes, say, giveUp }: Waiter): () => void {
  let pid: number | undefined;
  let looks = 0;
  let stoppedFor = 0;
  const timer = setInterval(() => {
    if (++looks === 1) pid = findHost(home);
    const host = `the host (${pid ? `pid ${pid}` : `in ${home}`})`;
    stoppedFor = isStopped(pid) ? stoppedFor + 1 : 0;
    if (pid && wakes && stoppedFor === 1) process.kill(pid, "SIGCONT");
    if (stoppedFor === STOPPED_LIMIT) {
      const message = `${host} is stopped. \`kill -CONT ${pid}\` resumes it, and \`kmod halt\` ends it`;
      if (accepted()) say(message);
      else giveUp(new Refusal(message));
    }
    if (accepted()) return;
    if (looks === BUSY_NOTICE) say(`still waiting for ${host}, which has not answered`);
    if (looks === BUSY_LIMIT) {
      giveUp(
        new Refusal(
          `${host} does not answer. If you kill it, the next command rebuilds its kernel`,
        ),
      );
    }
  }, LOOK_MS);
  return () => clearInterval(timer);
}
