import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { snapshot } from "@tools/core/testing/folder";
import { describe, expect, test } from "vitest";
import { loadBlake3 } from "../src/blake3.ts";
import { decodeRecord, encodeRecord } from "../src/record.ts";
import { builder, projectOf, waitForClockTick } from "./project.ts";

describe("--env", () => {
  test("tells values, empty and unset apart, and stores no value", async () => {
    const { temp, build, runs } = builder("src", "--env", "MODE");
    await build({ MODE: "s3cret" });
    expect(Object.values(snapshot(temp)).join()).not.toContain("s3cret");
    expect(await runs({ MODE: "s3cret", OTHER: "1" })).toBe(false);
    expect(await runs({ MODE: "" })).toBe(true);
    expect(await build({}, "--explain")).toMatchObject({ stdout: "ran\n", stderr: "variable changed: MODE\n" });
  });

  test.each(["VITE_*", "VITE_A,VITE_B", "VITE_A, VITE_B,", "VITE_A VITE_B", "NO,VITE_{A,B}", "*TE_?"])(
    "%j sees a variable change, appear and go",
    async (names) => {
      const { build } = builder("src", "--env", names, "--explain");
      await build({ VITE_A: "1" });
      const explained = [];
      for (const env of [{ VITE_A: "1", OTHER: "1" }, { VITE_A: "2" }, { VITE_B: "" }]) {
        explained.push((await build(env)).stderr.replaceAll("variable changed: ", ""));
      }
      expect(explained).toEqual(["nothing differs\n", "VITE_A\n", "VITE_A\nVITE_B\n"]);
    },
  );

  test.each([
    ["$MODE", "Leave out the $"],
    ["mode", "but MODE is"],
  ])("%s, which watches nothing, gets a warning", async (name, warning) => {
    expect((await builder("src", "--env", name).build({ MODE: "1" })).stderr).toContain(warning);
  });
});

describe("the executable bit", () => {
  test("counts for a command, either way, and other modes do not", async () => {
    const { at, build } = builder("src", "--explain");
    await build();
    const explained = [];
    for (const mode of [0o600, 0o700, 0o755, 0o644]) {
      chmodSync(at("src/a"), mode);
      explained.push((await build()).stderr.trim());
    }
    expect(explained).toEqual(["nothing differs", "changed: a", "nothing differs", "changed: a"]);
  });

  test("does not count for -c", async () => {
    const { at, say } = projectOf({ a: "" });
    await say("-c", "a");
    chmodSync(at("a"), 0o755);
    expect(await say("-c", "a")).toBe("0");
  });

  test("a record without modes is current, and gains them", async () => {
    const { at, store, runs } = builder("src");
    chmodSync(at("src/a"), 0o755);
    await waitForClockTick();
    await runs();
    const [name] = readdirSync(store);
    const [blake3, id, file] = [await loadBlake3(), name.slice(0, 64), join(store, name)];
    const record = decodeRecord(blake3, id, readFileSync(file));
    writeFileSync(file, encodeRecord(blake3, id, { ...record, executable: undefined }));
    expect(await runs()).toBe(false);
    chmodSync(at("src/a"), 0o644);
    expect(await runs()).toBe(true);
  });
});

describe("--optional", () => {
  test.each([".env", ".env*"])("%s may be absent, and counts as it comes, changes and goes", async (path) => {
    const { at, build } = builder("src", "--optional", path, "--explain");
    expect(await build()).toMatchObject({ status: 0, stdout: "ran\n" });
    const explained = [];
    for (const text of [undefined, "A=1", "A=2", undefined]) {
      if (text) writeFileSync(at(".env"), text);
      else rmSync(at(".env"), { force: true });
      explained.push((await build()).stderr.trim());
    }
    expect(explained).toEqual(["nothing differs", "added: .env", "changed: .env", "removed: .env"]);
  });

  test("sees a file move from one optional path to another", async () => {
    const { at, say } = projectOf({ "dev/.env": "" });
    const ask = () => say("-c", "--optional", "dev/.env", "--optional", "prod/.env");
    await ask();
    renameSync(at("dev"), at("prod"));
    expect(await ask()).toBe("1");
  });

  test("may be the only input", async () => {
    expect(await builder("--optional", ".env").runs()).toBe(true);
  });

  test("excuses neither a path that is also required, nor one that cannot be reached", async () => {
    const { at, cli } = projectOf({ a: "", "locked/.env": "" });
    expect((await cli(["a", "b", "--optional", "b"])).stderr).toContain("b: no such file");
    chmodSync(at("locked"), 0);
    const ended = await cli(["a", "--optional", "locked/.env"], { unprivileged: true });
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("permission denied") });
  });
});
