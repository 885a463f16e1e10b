import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.ts"],
    // These only end a test that hangs. Speed is measured in packages/bench.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Many tests wait for a child process, so use every core.
    maxWorkers: "100%",
  },
});
