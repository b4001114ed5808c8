// KMOD_HOME: the private folder that holds one host's socket, journal and cache.
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { causeOf, Refusal } from "./refusal.ts";

export const SOCKET = "socket";
export const JOURNAL = "journal";
export const CACHE = "cache";
/** The host's standard error, where only a crash writes. */
export const LOG = "host.log";
/** Exists while a host starts, so that commands that come together do not start one each. */
export const STARTING = "starting";

const OWN_FILES = /^(socket|journal|cache|host\.log|starting|replays|lock)(\.|$)/;

function isOurs(path: string): boolean {
  try {
    return statSync(path).uid === process.getuid?.();
  } catch {
    return false;
  }
}

export function homePath(): string {
  const { KMOD_HOME, HOME } = process.env;
  if (KMOD_HOME) return resolve(KMOD_HOME);
  return HOME && isOurs(HOME) ? join(HOME, ".kmod") : `/tmp/kmod-${process.getuid?.()}`;
}

/** Makes the folder if need be, and refuses one that someone else could have put a socket in. */
export function secureHome(home: string): void {
  const refuse = (problem: string) => new Refusal(`KMOD_HOME (${home}) ${problem}`);
  try {
    if (!statSync(home, { throwIfNoEntry: false })) {
      mkdirSync(home, { recursive: true, mode: 0o700 });
    }
    const stats = statSync(home);
    if (!stats.isDirectory()) throw refuse("is not a directory");
    if (stats.uid !== process.getuid?.()) throw refuse("belongs to another user");
    if ((stats.mode & 0o077) === 0) return;
    // A folder that has other uses keeps its mode. What kmod puts there is private in any case.
    const dedicated =
      (stats.mode & 0o1000) === 0 &&
      readdirSync(home).every((name) => OWN_FILES.test(name) && isOurs(join(home, name)));
    if (dedicated) chmodSync(home, 0o700);
    else if (stats.mode & 0o022) throw refuse("can be written by others: choose an empty folder");
  } catch (error) {
    throw error instanceof Refusal ? error : refuse(`cannot be used: ${causeOf(error)}`);
  }
}

/** What each of the latest hosts died of, if it crashed. A kill leaves no such line. */
export function recentCrashes(home: string): string[] {
  try {
    const log = readFileSync(join(home, LOG), "utf8");
    return Array.from(log.matchAll(/^(?:FATAL ERROR:|# Fatal) (.*)/gm), (line) => `${line[1]}`);
  } catch {
    return [];
  }
}
