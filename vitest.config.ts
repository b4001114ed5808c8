import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "kmod/testing": new URL("src/testing.ts", import.meta.url).pathname } },
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    setupFiles: process.env.CALLED_EXPORTS ? ["test/support/record-calls.ts"] : [],
    // Kernels share nothing, so test files can share one copy of the emulator and of Babel.
    isolate: false,
    // Most of a short run would go on transforming the same sources again.
    experimental: { fsModuleCache: true },
    maxWorkers: "100%",
    // Extra certificates double the time that each of thousands of commands takes to start.
    env: { NODE_EXTRA_CA_CERTS: "" },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
