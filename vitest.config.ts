import { defineConfig } from "vitest/config";

const INSTALL_TESTS = "packages/example/test/install/*.test.ts";

export default defineConfig(({ mode }) => ({
  test: {
    // The install tests reach the npm registry, so they run only when asked for.
    include: [mode === "install" ? INSTALL_TESTS : "packages/*/test/**/*.test.ts"],
    exclude: mode === "install" ? [] : [INSTALL_TESTS],
    // These only end a test that hangs. Speed is measured in packages/bench.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Many tests wait for a child process, so use every core.
    maxWorkers: "100%",
  },
}));
