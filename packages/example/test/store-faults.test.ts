// checksame writes only to its store, so what must survive a fault is the truth of its next answer.
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { tempFolder, writeFiles } from "@tools/core/testing/folder";
import { expect, test } from "vitest";
import { site } from "./faults/inputs.ts";
import { expectFailure, runWithFault, testUnprivileged } from "./faults/run.ts";

const VICTIM = "site/docs/1.html";

const ask = (cwd, options) =>
  runWithFault("checksame", ["-c", "-j2", "--cache-dir", "store", "site"], { cwd, ...options });

/** A project whose hash is stored, and whose pages have all changed since. */
async function changedProject(shape = {}) {
  const folder = tempFolder(site({ count: shape.count, size: 7000 }));
  expect((await ask(folder)).stdout).toBe("-1\n");
  writeFiles(folder, site(shape));
  return folder;
}

/** The failed run gave no answer, so the next must still report a change. */
async function expectRecovery(folder, failed) {
  expect(failed.stdout).toBe("");
  expect((await ask(folder)).stdout).toMatch(/^-?1\n$/);
  expect((await ask(folder)).stdout).toBe("0\n");
  expect(readdirSync(join(folder, "store"))).toEqual([expect.stringMatching(/\.checksame$/)]);
}

test.each([1, 2])("SIGKILL at step %i of the write", async (step) => {
  const folder = await changedProject();
  const ended = await ask(folder, { fault: { kind: "signal", signal: "SIGKILL", step } });
  expect(ended.signal).toBe("SIGKILL");
  await expectRecovery(folder, ended);
});

test("Ctrl-C", async () => {
  const folder = await changedProject();
  const ended = await ask(folder, { fault: { kind: "signal", signal: "SIGINT", step: 1 } });
  expect(ended).toMatchObject({ signal: "SIGINT", stdout: "" });
  expect(readdirSync(join(folder, "store"))).toEqual([expect.stringMatching(/\.checksame$/)]);
});

test.each([
  ["a full disk", { kind: "fullDisk", step: 1 }, "no space left on the disk"],
  ["a file that vanishes", { kind: "vanish", file: VICTIM }, `${VICTIM}: no such file`],
])("%s", async (_, fault, cause) => {
  const folder = await changedProject();
  const ended = await ask(folder, { fault });
  expectFailure(ended, cause);
  await expectRecovery(folder, ended);
});

testUnprivileged("a read-only store", async () => {
  const folder = await changedProject();
  chmodSync(join(folder, "store"), 0o500);
  const ended = await ask(folder, { unprivileged: true });
  expectFailure(ended, "permission denied");
  chmodSync(join(folder, "store"), 0o700);
  await expectRecovery(folder, ended);
});

test("a worker that dies", async () => {
  const folder = await changedProject();
  // Enough new files to repay a worker.
  writeFiles(folder, Object.fromEntries(Array.from({ length: 1500 }, (_, index) => [`site/new/${index}.html`, ""])));
  const ended = await ask(folder, { fault: { kind: "deadWorker", ending: ".html", file: join(folder, "died") } });
  expectFailure(ended, "its worker thread died");
  await expectRecovery(folder, ended);
});

test("two copies at once, each under ulimit -n 64", async () => {
  const folder = await changedProject({ count: 150 });
  const both = await Promise.all([1, 2].map(() => ask(folder, { ulimit: "-n 64" })));
  expect(both).toMatchObject([
    { status: 0, stderr: "" },
    { status: 0, stderr: "" },
  ]);
  expect(both.map(({ stdout }) => stdout)).toContain("1\n");
  expect((await ask(folder)).stdout).toBe("0\n");
});
