import { posix } from "node:path";

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

/** The paths that a relative import may mean, best first. */
export function candidatePaths(importer: string, specifier: string): string[] {
  const path = posix.join(posix.dirname(importer), specifier);
  if (/\.(m?ts|c)$/.test(path)) return [path];
  if (/\.m?js$/.test(path)) return [path.replace(/js$/, "ts"), path];
  const endings = [".ts", ".mts", ".js", ".mjs", "/index.ts", "/index.js"];
  return endings.map((ending) => posix.normalize(path + ending));
}
