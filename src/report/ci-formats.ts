// The formats that `kmod check` and `kmod test` share. Each is loaded only when it is asked for.
import type { Results } from "./results.ts";

export const CI_FORMATS: Record<string, (results: Results) => Promise<string>> = {
  junit: async (results) => (await import("./junit.ts")).formatJunit(results),
  tap: async (results) => (await import("./tap.ts")).formatTap(results),
  // A rule's description is its kind's, which the subsystem that reports it defines.
  sarif: async (results) => {
    await import("../index.ts");
    return (await import("./sarif.ts")).formatSarif(results);
  },
};
