import { defineConfig } from "vitest/config";

/** These reach the npm registry, so each runs only when `--mode` names it. */
const ON_REQUEST: Record<string, string> = {
  install: "packages/*/test/install/*.test.ts",
  generators: "packages/*/test/generators/*.test.ts",
};

export default defineConfig(({ mode }) => ({
  test: {
    include: [ON_REQUEST[mode] ?? "packages/*/test/**/*.test.ts"],
    exclude: ["**/node_modules/**", ...(mode in ON_REQUEST ? [] : Object.values(ON_REQUEST))],
    // These only end a test that hangs. Speed is measured in packages/bench.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Many tests wait for a child process, so use every core.
    maxWorkers: "100%",
  },
}));
