import { defineConfig } from "vitest/config";

/** These reach the npm registry, so each runs only when `--mode` names it. */
const ON_REQUEST: Record<string, string> = {
  install: "**/test/install/*.test.ts",
  generators: "**/test/generators/*.test.ts",
};

export default defineConfig(({ mode }) => ({
  test: {
    include: [ON_REQUEST[mode] ?? "**/test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "**/fixtures/**", ...(mode in ON_REQUEST ? [] : Object.values(ON_REQUEST))],
    // These only end a test that hangs. Speed is measured in packages/bench.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Many tests wait for a child process, so use every core.
    maxWorkers: "100%",
  },
}));
