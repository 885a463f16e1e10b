import { fileURLToPath } from "node:url";
import { toolBin } from "@tools/core/build/tools";
import { testWith } from "@tools/core/testing/judges";
import { findProgram } from "@tools/core/testing/programs";
import { run } from "@tools/core/testing/run";
import { expect } from "vitest";

const INJECT = fileURLToPath(new URL("inject.cjs", import.meta.url));

export const STACK = /\n\s+at /;

/** For a test of file modes, which bind root only once it has dropped its privileges. */
export const testUnprivileged = testWith(["setpriv", process.getuid() !== 0 || findProgram("setpriv") !== undefined]);

/** Runs a built tool, under one of the faults of inject.cjs if `fault` is given. `within` is a command that starts it. */
export function runWithFault(tool, args, { fault, within = [], ...options }) {
  const preload = fault ? ["--require", INJECT] : [];
  return run([...within, process.execPath, ...preload, toolBin(tool), ...args], {
    env: { FAULT: JSON.stringify(fault) },
    ...options,
  });
}

export function expectFailure({ status, stderr }, cause) {
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(STACK);
  expect(status).toBe(1);
}
