import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "kmod/testing": new URL("src/testing.ts", import.meta.url).pathname } },
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    // Kernels share nothing, so test files can share one copy of the emulator and of Babel.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
