// /dev, /proc and /sys are on the real machine too, and a path that is meant for the emulated kernel
// must not reach them.
import { resolve } from "node:path";
import { Refusal } from "../host/refusal.ts";
import { destinationOf } from "../report/replace-file.ts";

const KERNEL_PATH = /^\/(dev|proc|sys)(\/|$)/;
/** A process's own streams. */
export const STREAM_PATH = /^\/(dev\/std(in|out|err)|(dev|proc\/self)\/fd\/\d+)$/;
/** What every program uses these for does nothing to the machine. */
const EVERYDAY_PATH = /^\/dev\/(null|zero|full|u?random|tty|pts\/\d+|shm(\/.*)?)$/;

/** The path under /dev, /proc or /sys that a real program would take `word` for, if any. */
export function kernelPathOf(word: string, cwd: string): string | undefined {
  const path = resolve(cwd, word);
  if (STREAM_PATH.test(path)) return undefined;
  return [path, destinationOf(word.startsWith("/") ? word : `${cwd}/${word}`)].find(
    (each) => KERNEL_PATH.test(each) && !EVERYDAY_PATH.test(each),
  );
}

/** The absolute path of something that kmod is to write on the real machine. */
export function realMachinePath(word: string, cwd: string): string {
  if (kernelPathOf(word, cwd) === undefined) return resolve(cwd, word);
  throw new Refusal(`${word}: this would write to your real machine's /dev, /proc or /sys`);
}
