// This build of kmod, and how its own processes are started.
import { readFileSync } from "node:fs";
import { installed } from "../loader/installation.ts";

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
