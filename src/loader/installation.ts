// Where the rest of kmod is, seen from a bundle in dist/ or from this source file.
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path under the package's root. */
export function installed(path: string): string {
  const root = new URL(import.meta.url.endsWith(".ts") ? "../.." : "..", import.meta.url);
  return join(fileURLToPath(root), path);
}
