import { once } from "node:events";
import { chmodSync, existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { snapshot, writeFiles } from "@tools/core/testing/folder";
import { start, toolCommand } from "@tools/core/testing/run";
import { describe, expect, test } from "vitest";
import { runIfChanged } from "../src/index.ts";
import { BUILD, builder, projectOf } from "./project.ts";

test("runs only when the inputs changed, or with --force", async () => {
  const { at, build, runs } = builder("src");
  expect(await build()).toMatchObject({ status: 0, stdout: "ran\n", stderr: "" });
  expect(await build()).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(await runs({}, "--force")).toBe(true);
  writeFileSync(at("src/a"), "uno");
  expect(await build({}, "--explain")).toMatchObject({ stdout: "ran\n", stderr: "changed: a\n" });
  expect(await runs()).toBe(false);
});

test("uses no shell, and each command has its own key", async () => {
  const { say } = projectOf({ a: "" });
  expect(await say("a", "--", "echo", "$HOME", "--force", "*")).toBe("$HOME --force *");
  expect(await say("a", "--", "echo", "other")).toBe("other");
  expect(await say("a", "--", "echo", "$HOME", "--force", "*")).toBe("");
});

test("commands that share a --key undo each other", async () => {
  const { say } = projectOf({ a: "" });
  const said = [];
  for (const word of ["dev", "dev", "prod", "dev"]) said.push(await say("a", "--key", "k", "--", "echo", word));
  expect(said).toEqual(["dev", "", "prod", "dev"]);
});

describe("always runs again", () => {
  test.each([
    ["failed", "exit 7", { status: 7 }],
    ["was killed", "kill -9 $$", { status: 137 }],
    ["lost checksame to a kill", "kill -9 $PPID", { signal: "SIGKILL" }],
  ])("after a build that %s, even if the inputs go back", async (_, ALSO, ended) => {
    const { at, build, runs } = builder("src");
    await build();
    writeFileSync(at("src/a"), "uno");
    expect(await build({ ALSO })).toMatchObject(ended);
    writeFileSync(at("src/a"), "one");
    expect(await runs()).toBe(true);
  });

  test("after a build that answered a signal with status 0", async () => {
    const { folder, temp, runs } = builder("src");
    const env = { TMPDIR: temp, ALSO: "trap 'exit 0' TERM; echo waiting >&2; while :; do sleep 0.05; done" };
    const { child, ended } = start(toolCommand("checksame", ["src", ...BUILD]), { cwd: folder, env });
    await once(child.stderr, "data");
    child.kill("SIGTERM");
    await ended;
    expect(await runs()).toBe(true);
  });

  test("after an edit during the build", async () => {
    const { build, runs } = builder("src");
    await build({ ALSO: "echo late >src/a" });
    expect(await runs()).toBe(true);
  });

  test("after an edit during the build is undone", async () => {
    const { at, build, runs } = builder("src");
    expect((await build({ ALSO: "echo late >src/a" })).stderr).toContain("a changed while the command ran");
    writeFileSync(at("src/a"), "one");
    expect([await runs(), await runs()]).toEqual([true, false]);
  });

  test("after what it wrote among its inputs is deleted", async () => {
    const { at, runs } = builder(".");
    await runs();
    rmSync(at("dist"), { recursive: true });
    expect(await runs()).toBe(true);
  });

  test("while an output is not made, and says so", async () => {
    const { build } = builder("src", "--output", "dsit");
    for (const _ of [1, 2]) {
      expect(await build()).toMatchObject({
        status: 0,
        stdout: "ran\n",
        stderr: expect.stringContaining("dsit: no such"),
      });
    }
  });
});

describe("outputs", () => {
  test.each(["dist", "dist/a.out", "dist/*.out"])("%s is no input, and is watched", async (output) => {
    const { at, runs } = builder(".", "--output", output);
    expect([await runs(), await runs()]).toEqual([true, false]);
    writeFileSync(at("dist/a.out"), "ONE");
    expect([await runs(), await runs()]).toEqual([true, false]);
    rmSync(at("dist"), { recursive: true });
    expect([await runs(), await runs()]).toEqual([true, false]);
  });

  test("one that is also given as a path need not exist yet", async () => {
    const { runs } = builder("src", "dist", "--output", "dist");
    expect([await runs(), await runs()]).toEqual([true, false]);
  });

  test.each([
    ["a name", () => ["*.log"]],
    ["a path", () => ["dist/*.log"]],
    ["an absolute path", (at) => [at("dist/build.log")]],
    ["a name, beside the output itself", () => ["dist", "*.log"]],
    ["a name, beside all that the output holds", () => ["dist/**", "*.log"]],
  ])("--exclude with %s leaves out part of one, and the rest is watched", async (_, globs) => {
    const { at, runs } = builder("src", "--output", "dist");
    const flags = globs(at).flatMap((glob) => ["--exclude", glob]);
    await runs({}, ...flags);
    writeFileSync(at("dist/build.log"), "");
    expect(await runs({}, ...flags)).toBe(false);
    writeFileSync(at("dist/a.out"), "ONE");
    expect(await runs({}, ...flags)).toBe(true);
  });

  test("two that overlap list each file once", async () => {
    const { at, build } = builder("src", "--output", "dist", "--output", "./dist/*.out");
    await build();
    writeFileSync(at("dist/a.out"), "ONE");
    expect((await build({}, "--explain")).stderr).toBe("output changed: dist/a.out\n");
  });

  test("a link in an output does not hide the input that it leads to", async () => {
    const { folder, build, runs } = builder("src", "--output", "dist");
    writeFiles(folder, { "src/b": "", "dist/link": { link: "../src/a" } });
    await build({ ALSO: "echo late >src/a" });
    expect(await runs()).toBe(true);
  });
});

test("--progress says in a log that the command was skipped", async () => {
  const { build } = builder("src", "--progress");
  await build();
  expect((await build()).stderr).toMatch(/^Done: nothing changed, so the command is skipped/);
});

test("a mistyped path or command runs nothing", async () => {
  const { at, cli, build } = builder("src");
  renameSync(at("src"), at("source"));
  expect(await build()).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("src: no such") });
  const ended = await cli(["source", "--", "no-such-command"]);
  expect(ended).toMatchObject({ status: 127, stderr: expect.stringContaining("command not found") });
});

test("does not start a build while the old hash cannot be cleared", async () => {
  const { at, cli, build } = builder("src", "--cache-dir", "store");
  await build();
  chmodSync(at("store"), 0o500);
  const ended = await cli(["src", "--cache-dir", "store", "--force", ...BUILD], { unprivileged: true });
  expect(ended).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("permission denied") });
});

test("--dry-run tells, and neither runs nor stores", async () => {
  const { at, temp, build } = builder("src");
  expect(await build({}, "--dry-run")).toMatchObject({ status: 0, stderr: expect.stringContaining("would run") });
  expect([existsSync(at("dist")), snapshot(temp)]).toEqual([false, {}]);
});

test("--json has stdout to itself", async () => {
  const { stdout, stderr } = await builder("src").build({}, "--json");
  expect(JSON.parse(stdout)).toMatchObject({ ran: true, status: 0, reasons: ["unknown"] });
  expect(stderr).toBe("ran\n");
});

test("the library does the same", async () => {
  const { at, temp } = projectOf({ "src/a": "one" });
  const options = { cacheDir: temp, output: [at("out")] };
  const build = () => runIfChanged([at("src")], ["cp", at("src/a"), at("out")], options);
  expect([(await build()).ran, (await build()).ran]).toEqual([true, false]);
  rmSync(at("out"));
  expect(await build()).toMatchObject({ ran: true, status: 0, reasons: ["outputs"] });
});
