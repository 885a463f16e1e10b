import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { describe, expect, test } from "vitest";
import { blog, site } from "./faults/inputs.ts";
import { expectFailure, runWithFault, STACK, testUnprivileged } from "./faults/run.ts";

const KILLS = 10;

// `victim` is an input, `locked` a folder that is written to, and `heavy` an input that repays a worker.
const WRITERS = [
  { tool: "htminl", args: ["site"], input: site, victim: "site/docs/1.html", locked: "site/docs", heavy: 3_000_000 },
  {
    tool: "cache-bust",
    args: ["site", "--sri", "-r"],
    input: site,
    victim: "site/docs/1.html",
    locked: "site/docs",
    heavy: 32_000_000,
  },
  { tool: "channelz", args: ["site"], input: site, victim: "site/docs/1.html", locked: "site/docs", heavy: 200_000 },
  {
    tool: "cache-bust",
    args: ["site/docs/*.html", "site/copies/{name}-{hash}{ext}", "-m", "site/map.json"],
    input: site,
    victim: "site/docs/1.html",
    locked: "site",
  },
  {
    tool: "feed-tags",
    args: ["blog", "-o", "site"],
    input: blog,
    victim: "blog/_posts/2024-01-01-post-1.md",
    locked: "site",
  },
];

const isTemp = (path) => path.endsWith(".tools-tmp");
/** A record of progress may stand between old and new, so long as it can be read. */
const isRecord = (path) => /(\.cache-bust|\.feed-tags|map)\.json$/.test(path);

describe.each(WRITERS)("$tool $args", ({ tool, args, input, victim, locked, heavy }) => {
  const runIn = (cwd, { jobs, ...options } = {}) =>
    runWithFault(tool, jobs ? [...args, "-j", `${jobs}`] : args, { cwd, ...options });

  /** What a run with no fault starts from and ends in, and how many times it changes the disk. */
  async function cleanRun(files = input()) {
    const folder = tempFolder(files);
    const before = snapshot(folder);
    const file = join(tempFolder(), "steps");
    expect(await runIn(folder, { fault: { kind: "count", file } })).toMatchObject({ status: 0, stderr: "" });
    const after = snapshot(folder);
    expect(after).not.toEqual(before);
    return { files, before, after, steps: Number(readFileSync(file, "utf8")) };
  }

  function expectWhole(folder, { before, after }) {
    const now = snapshot(folder);
    for (const [path, bytes] of Object.entries(now)) {
      if (isRecord(path)) expect(() => JSON.parse(bytes), path).not.toThrow();
      else if (!isTemp(path))
        expect(bytes === before[path] || bytes === after[path], `${path} is old or new`).toBe(true);
    }
    // A file may be gone only once its bytes are safe under another name.
    for (const path of Object.keys(before).filter((path) => !(path in now))) {
      expect(path in after, `${path} is missing`).toBe(false);
      for (const made of Object.keys(after)) expect(made in now, `${path} went before ${made} came`).toBe(true);
    }
  }

  async function expectRecovery(folder, clean) {
    expectWhole(folder, clean);
    expect(await runIn(folder)).toMatchObject({ status: 0, stderr: "" });
    expect(snapshot(folder)).toEqual(clean.after);
  }

  test("SIGKILL at many moments", async () => {
    const clean = await cleanRun();
    for (let kill = 0; kill < KILLS; kill++) {
      const step = 1 + Math.round((kill * (clean.steps - 1)) / (KILLS - 1));
      const folder = tempFolder(clean.files);
      expect((await runIn(folder, { fault: { kind: "signal", signal: "SIGKILL", step } })).signal).toBe("SIGKILL");
      await expectRecovery(folder, clean);
    }
  });

  test("Ctrl-C", async () => {
    const clean = await cleanRun();
    const folder = tempFolder(clean.files);
    const ended = await runIn(folder, { fault: { kind: "signal", signal: "SIGINT", step: 3 } });
    expect(ended).toMatchObject({ signal: "SIGINT", stderr: expect.stringMatching(/^Aborted: [^\n]+\n$/) });
    expect(Object.keys(snapshot(folder)).filter(isTemp)).toEqual([]);
    await expectRecovery(folder, clean);
  });

  testWith("setsid")("Ctrl-C stops a bash script before its next line", async () => {
    const within = ["setsid", "--wait", "bash", "-c", '"$@"; echo deployed', "bash"];
    const { stdout, stderr } = await runIn(tempFolder(input()), { within, fault: { kind: "ctrlC", step: 3 } });
    expect(stderr).toMatch(/^Aborted: /);
    expect(stdout).not.toContain("deployed");
  });

  test("a file that another program holds open for a moment", async () => {
    const clean = await cleanRun();
    const folder = tempFolder(clean.files);
    expect(await runIn(folder, { fault: { kind: "inUse" } })).toMatchObject({ status: 0, stderr: "" });
    expect(snapshot(folder)).toEqual(clean.after);
  });

  test("a disk that is full, or fills up", async () => {
    const clean = await cleanRun();
    for (const step of [1, 3, clean.steps >> 1]) {
      const folder = tempFolder(clean.files);
      expectFailure(await runIn(folder, { fault: { kind: "fullDisk", step } }), "no space left on the disk");
      expect(Object.keys(snapshot(folder)).filter(isTemp)).toEqual([]);
      await expectRecovery(folder, clean);
    }
  });

  test("a write that the system cuts short", async () => {
    const clean = await cleanRun();
    const folder = tempFolder(clean.files);
    expectFailure(await runIn(folder, { ulimit: "-f 1" }), "would pass the size limit");
    await expectRecovery(folder, clean);
  });

  for (const [name, path, mode] of [
    ["a read-only folder", locked, 0o555],
    ["an unreadable file", victim, 0o000],
  ]) {
    testUnprivileged(name, async () => {
      const clean = await cleanRun();
      const folder = tempFolder(clean.files);
      chmodSync(join(folder, path), mode);
      expectFailure(await runIn(folder, { unprivileged: true }), "permission denied");
      chmodSync(join(folder, path), 0o755);
      await expectRecovery(folder, clean);
    });
  }

  test("ulimit -n 64", async () => {
    const clean = await cleanRun(input({ count: 150 }));
    const folder = tempFolder(clean.files);
    expect(await runIn(folder, { ulimit: "-n 64" })).toMatchObject({ status: 0, stderr: "" });
    expect(snapshot(folder)).toEqual(clean.after);
  });

  test("two copies at once", async () => {
    const clean = await cleanRun(input({ count: 60 }));
    const folder = tempFolder(clean.files);
    for (const { stderr } of await Promise.all([runIn(folder), runIn(folder)])) expect(stderr).not.toMatch(STACK);
    await expectRecovery(folder, clean);
  });

  test("a file that vanishes", async () => {
    const clean = await cleanRun();
    const folder = tempFolder(clean.files);
    const ended = await runIn(folder, { fault: { kind: "vanish", file: victim } });
    expectFailure(ended, `${victim}: no such file`);
    writeFiles(folder, { [victim]: clean.files[victim] });
    await expectRecovery(folder, clean);
  });

  if (heavy) {
    test("a worker that dies", async () => {
      const clean = await cleanRun(input({ size: heavy }));
      const folder = tempFolder(clean.files);
      const fault = { kind: "deadWorker", ending: ".html", file: join(tempFolder(), "died") };
      expectFailure(await runIn(folder, { fault, jobs: 2 }), "its worker thread died");
      await expectRecovery(folder, clean);
    });
  }

  test("a missing path", async () => {
    const folder = tempFolder();
    expectFailure(await runIn(folder), `${args[0]}: no `);
    expect(snapshot(folder)).toEqual({});
  });
});
