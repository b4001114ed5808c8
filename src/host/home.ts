// KMOD_HOME: the private folder that holds one host's socket, journal and cache.
import { chmodSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { causeOf, Refusal } from "./refusal.ts";

export const SOCKET = "socket";
export const JOURNAL = "journal";
export const CACHE = "cache";
/** Where built modules are installed. */
export const MODULES = "modules";
/** The host's standard error, where only a crash writes. */
export const LOG = "host.log";
/** Exists while a host starts, so that commands that come together do not start one each. */
export const STARTING = "starting";
/** Starts the name of the folder that the host shares with each `kmod enter`. */
export const GUEST_PREFIX = "guest.";
export const GUEST_FOLDER = /^guest\.\w{6}$/;

/** Inside `kmod enter`, every process says that it is root. */
export function userId(): number | undefined {
  const { KMOD_ENTERED, KMOD_USER } = process.env;
  return KMOD_ENTERED && KMOD_USER ? Number(KMOD_USER) : process.getuid?.();
}

/** The names that a host replaces or removes. */
const SOCKETS = /^(socket(\.\d+)?|lock\.\d+)$/;
const FILES = /^(journal(\.(new|idle|failed))?|host\.log|starting)$/;
/** The names that kmod only adds to. */
const STORES = /^(cache|modules|replays|kmod-history)$/;
const JOURNAL_OPENING = '{"format":"kmod-kernel"';
const LAST_WORDS = /^(FATAL ERROR: .*\n.*\n +at |Node\.js v\d)/m;

function isOurs(path: string): boolean {
  try {
    return statSync(path).uid === userId();
  } catch {
    return false;
  }
}

export function homePath(): string {
  const { KMOD_HOME, HOME } = process.env;
  if (KMOD_HOME) return resolve(KMOD_HOME);
  return HOME && isOurs(HOME) ? join(HOME, ".kmod") : `/tmp/kmod-${userId()}`;
}

/** Whether a file in a folder that no host has served is kmod's all the same. */
function readsAsOurs(path: string, name: string): boolean {
  const text = readFileSync(path, "latin1");
  return name === LOG ? LAST_WORDS.test(text) : text.startsWith(JOURNAL_OPENING);
}

/** Those of a folder's `names` that a host would destroy, though no host made them. */
function namesInTheWay(home: string, names: readonly string[]): string[] {
  const statsOf = (name: string) => lstatSync(join(home, name), { throwIfNoEntry: false });
  // Every host leaves its lock behind. One that has just gone was removed by the next host.
  const served = names.some(
    (name) => /^lock\.\d+$/.test(name) && (statsOf(name)?.isSocket() ?? true),
  );
  return names.filter((name) => {
    const stats = (SOCKETS.test(name) || FILES.test(name)) && statsOf(name);
    if (!stats) return false;
    if (SOCKETS.test(name)) return !stats.isSocket() || (name === SOCKET && !served);
    return !stats.isFile() || !(served || stats.size === 0 || readsAsOurs(join(home, name), name));
  });
}

/**
 * Makes the folder if need be. It refuses one where a host would overwrite the user's files, and one
 * that someone else could have put a socket in.
 */
export function secureHome(home: string): void {
  const refuse = (problem: string) => new Refusal(`KMOD_HOME (${home}) ${problem}`);
  try {
    if (!statSync(home, { throwIfNoEntry: false })) {
      mkdirSync(home, { recursive: true, mode: 0o700 });
    }
    const stats = statSync(home);
    if (!stats.isDirectory()) throw refuse("is not a directory");
    if (stats.uid !== userId()) throw refuse("belongs to another user");
    const names = readdirSync(home);
    const taken = namesInTheWay(home, names).join(", ");
    if (taken) throw refuse(`holds ${taken}, which kmod would overwrite: choose an empty folder`);
    // What kmod puts there is private, so it does no harm that others can read the folder.
    if ((stats.mode & 0o022) === 0) return;
    const isOwn = (name: string) =>
      [SOCKETS, FILES, STORES, GUEST_FOLDER].some((pattern) => pattern.test(name)) &&
      isOurs(join(home, name));
    const shared = (stats.mode & 0o1000) !== 0 || !names.every(isOwn);
    if (shared) throw refuse("can be written by others: choose an empty folder");
    chmodSync(home, stats.mode & 0o7755);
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
