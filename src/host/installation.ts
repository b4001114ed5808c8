// Where the rest of kmod is, seen from a bundle in dist/ or from this source file.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path under the package's root. */
export function installed(path: string): string {
  const root = new URL(import.meta.url.endsWith(".ts") ? "../.." : "..", import.meta.url);
  return join(fileURLToPath(root), path);
}

export function hostProgram(): string {
  return installed("dist/host.cjs");
}

let build: string | undefined;

/** A hash of the host's code. */
export function buildId(): string {
  build ??= readFileSync(installed("dist/build-id"), "utf8");
  return build;
}

export function version(): string {
  return JSON.parse(readFileSync(installed("package.json"), "utf8")).version;
}

/** For a process of kmod's own. Node is slow to read these certificates, and it has no use for them. */
export function lightEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
}
