import { closest, distance } from "fastest-levenshtein";
import { lookup, lookupParent } from "../kernel/fs/namei.ts";

/** The candidate that `word` is probably a slip for. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  if (candidates.length === 0) return undefined;
  const best = closest(word, candidates);
  const letters = (text: string) => [...text].sort().join("");
  const near = distance(word, best) <= Math.max(1, Math.min(3, word.length / 2.5));
  return near ? best : candidates.find((candidate) => letters(candidate) === letters(word));
}

function correct(path: string): string | undefined {
  if (typeof lookup(path) !== "number") return path;
  const cut = path.lastIndexOf("/");
  const directory = cut > 0 ? correct(path.slice(0, cut)) : "";
  const place = directory === undefined ? 0 : lookupParent(`${directory}/${path.slice(cut + 1)}`);
  if (typeof place === "number") return undefined;
  const name = nearest(place.name, [...place.parent.children.keys()]);
  return name && `${directory}/${name}`;
}

/** Advice on a path that the current kernel does not have. */
export function adviseOnPath(path: string): string | undefined {
  const corrected = path.length < 256 ? correct(path.replace(/\/+$/, "")) : undefined;
  if (corrected && corrected !== path) return `did you mean ${corrected}?`;
  if (/^\/(dev|proc|sys)\//.test(path)) return undefined;
  return "this is a path in the emulated kernel, which has /dev, /proc and /sys: see `kmod tree`";
}
