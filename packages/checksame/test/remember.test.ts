import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { loadBlake3 } from "../src/blake3.ts";
import { blankStats, updateStats } from "../src/file-stats.ts";
import { remember } from "../src/index.ts";
import { decodeRecord } from "../src/record.ts";
import { projectOf, waitForClockTick } from "./project.ts";

const files = { "src/a": "one", "src/b": "two", "list.txt": "src\n" };

test("prints -1, then 0, then 1, and exits with 0 each time", async () => {
  const project = projectOf(files);
  const expectAnswer = async (stdout) =>
    expect(await project.cli(["-c", "-l", "list.txt"])).toMatchObject({ status: 0, stdout, stderr: "" });
  await expectAnswer("-1\n");
  await expectAnswer("0\n");
  writeFileSync(project.at("src/a"), "uno");
  await expectAnswer("1\n");
  await expectAnswer("0\n");
});

describe("never a false 0", () => {
  test("an edit that keeps size and mtime", async () => {
    const project = projectOf(files);
    utimesSync(project.at("src/a"), 1e9, 1e9);
    await waitForClockTick();
    await project.say("-c", "src");
    expect(await project.json("-c", "src")).toMatchObject({ status: 0, read: 0 });
    writeFileSync(project.at("src/a"), "uno");
    utimesSync(project.at("src/a"), 1e9, 1e9);
    expect(await project.json("-c", "src")).toMatchObject({ status: 1, read: 1, changes: { changed: ["a"] } });
  });

  test("a file added and then removed, a rename, and a line added to the list", async () => {
    const project = projectOf(files);
    await project.say("-c", "-l", "list.txt");
    for (const [change, explained] of [
      [() => writeFileSync(project.at("src/0"), ""), "added: 0\n"],
      [() => rmSync(project.at("src/0")), "removed: 0\n"],
      [() => renameSync(project.at("src/a"), project.at("src/c")), "added: c\nremoved: a\n"],
      [() => writeFileSync(project.at("list.txt"), "src/b\n"), "removed: c\n"],
    ]) {
      change();
      expect(await project.cli(["-c", "--explain", "-l", "list.txt"])).toMatchObject({
        stdout: "1\n",
        stderr: explained,
      });
    }
  });

  test("a link that is pointed at another old file", async () => {
    const project = projectOf({ ...files, "in/link": { link: "../src/a" } });
    await waitForClockTick();
    await project.say("-c", "in");
    rmSync(project.at("in/link"));
    writeFiles(project.folder, { "in/link": { link: "../src/b" } });
    expect(await project.say("-c", "in")).toBe("1");
  });

  test("a mistyped path, however often", async () => {
    const project = projectOf(files);
    for (const _ of [1, 2]) expect(await project.cli(["-c", "src", "scr"])).toMatchObject({ status: 1, stdout: "" });
  });

  test("a return to the stored state after an error, on which a script rebuilt", async () => {
    const project = projectOf(files);
    await project.say("-c", "src");
    renameSync(project.at("src"), project.at("away"));
    expect(await project.say("-c", "src")).toBe("");
    renameSync(project.at("away"), project.at("src"));
    expect(await project.say("-c", "src")).toBe("-1");
  });

  test("two projects with the same relative paths", async () => {
    const first = projectOf(files);
    const second = projectOf(files, first.temp);
    for (const args of [["src"], ["--key", "k", "src"]]) {
      expect([await first.say("-c", ...args), await second.say("-c", ...args)]).toEqual(["-1", "-1"]);
    }
  });

  test("a damaged entry is a miss", async () => {
    const [folder, cacheDir] = [tempFolder(files), tempFolder()];
    await remember([folder], { cacheDir });
    const entry = join(cacheDir, readdirSync(cacheDir)[0]);
    const sound = readFileSync(entry);
    const property = fc.asyncProperty(fc.nat(sound.length - 1), fc.nat(255), async (at, mask) => {
      writeFileSync(entry, mask === 0 ? sound.subarray(0, at) : sound.with(at, sound[at] ^ mask));
      expect((await remember([folder], { cacheDir })).status).toBe(-1);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  test("after any edits, the answer is 0 exactly if the files are as they were", async () => {
    const edit = fc.tuple(fc.constantFrom("a", "b", "d/c"), fc.constantFrom("1", "2", undefined));
    const property = fc.asyncProperty(fc.array(fc.array(edit, { maxLength: 2 })), async (rounds) => {
      const [folder, cacheDir] = [tempFolder({ kept: "" }), tempFolder()];
      await remember([folder], { cacheDir });
      for (const edits of rounds) {
        const before = snapshot(folder);
        for (const [name, text] of edits) {
          if (text) writeFiles(folder, { [name]: text });
          else rmSync(join(folder, name), { force: true });
        }
        const same = JSON.stringify(snapshot(folder)) === JSON.stringify(before);
        expect((await remember([folder], { cacheDir })).status).toBe(same ? 0 : 1);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });
});

describe("file stats", () => {
  test("an untouched file is not read again, unless with --rehash or with no store", async () => {
    const project = projectOf(files);
    await waitForClockTick();
    await project.say("-c", "src");
    writeFileSync(project.at("src/0"), "shifts the others");
    const { hash, read } = await project.json("src");
    expect(read).toBe(3);
    expect(await project.json("-c", "src")).toMatchObject({ hash, read: 1 });
    expect(await project.json("-c", "--rehash", "src")).toMatchObject({ hash, read: 3, status: 0 });
  });

  test("a file that was new at the last run is read again, and then no more", async () => {
    const [folder, cacheDir] = [tempFolder({ a: "" }), tempFolder()];
    const now = vi.spyOn(Date, "now").mockReturnValue(statSync(join(folder, "a")).ctimeMs + 1);
    await remember([folder], { cacheDir });
    now.mockRestore();
    await waitForClockTick();
    expect(await remember([folder], { cacheDir })).toMatchObject({ status: 0, read: 1 });
    expect(await remember([folder], { cacheDir })).toMatchObject({ status: 0, read: 0 });
  });

  test.each([
    ["not trusted within 50 ms of a change", 10_000.5, 10_020, false],
    ["trusted after 50 ms", 10_000.5, 10_100, true],
    ["not trusted within 2 s, where times are whole seconds", 10_000, 11_900, false],
    ["trusted after 2 s, where times are whole seconds", 10_000, 12_100, true],
    ["not trusted if they lie in the future", 99_000.5, 10_000, false],
  ])("are %s", (_, time, now, trusted) => {
    const [stored, stats] = [blankStats(1), { size: 1, ino: 1, mtimeMs: 0.5, ctimeMs: time }];
    expect(updateStats(stored, 0, stats, now)).toBe(false);
    expect(updateStats(stored, 0, stats, now)).toBe(trusted);
  });
});

describe("keys", () => {
  test("paths, lists and selecting flags each make another key, and their order does not", async () => {
    const project = projectOf(files);
    const asked = [
      ["src"],
      ["src", "list.txt"],
      ["-l", "list.txt"],
      ["src", "--exclude", "x"],
      ["src", "--content-only"],
      ["src", "--gitignore"],
      ["src", "--optional", "x"],
    ];
    for (const args of asked) expect(await project.say("-c", ...args)).toBe("-1");
    expect(await project.say("-c", "list.txt", "src")).toBe("0");
    const piped = async (input) => (await project.cli(["-c", "-l", "-"], { input })).stdout;
    expect([await piped("src/a\n"), await piped("src/b\n"), await piped("src/a\n")]).toEqual(["-1\n", "-1\n", "0\n"]);
  });

  test("--key holds while the paths vary", async () => {
    const project = projectOf(files);
    await project.say("-c", "--key", "k", "src/a");
    expect(await project.say("-c", "--key", "k", "src/a", "src/b")).toBe("1");
    expect(await project.say("-c", "--key", "k", "--content-only", "src")).toBe("1");
  });
});

describe("the store", () => {
  test("is private, and --reset removes only our entries", async () => {
    const project = projectOf(files);
    await project.say("-c", "src");
    expect(statSync(project.store).mode & 0o777).toBe(0o700);
    expect(await project.say("--reset", "-c", "src")).toBe("-1");
    writeFiles(project.store, { "notes.txt": "" });
    expect(await project.cli(["--reset"])).toMatchObject({ status: 0, stdout: "", stderr: "" });
    expect(readdirSync(project.store)).toEqual(["notes.txt"]);
  });

  test.each([
    ["a link", { checksame: { link: "theirs" }, "theirs/x": "" }],
    ["a file", { checksame: "" }],
    ["open to all", { "checksame/x": "" }],
  ])("moves aside if its place is %s", async (_, temp) => {
    const project = projectOf(files, tempFolder(temp));
    chmodSync(project.store, 0o777);
    const before = Object.keys(snapshot(project.temp));
    expect([await project.say("-c", "src"), await project.say("-c", "src")]).toEqual(["-1", "0"]);
    const added = Object.keys(snapshot(project.temp)).filter((path) => !before.includes(path));
    expect(added).toEqual([expect.stringContaining(`checksame-${process.getuid()}/`)]);
  });

  test("is never another user's folder", async () => {
    const temp = tempFolder({ "checksame/theirs": "", "checksame-54321/theirs": "" });
    vi.stubEnv("TMPDIR", temp);
    const user = vi.spyOn(process, "geteuid").mockReturnValue(54321);
    const result = await remember([temp]);
    user.mockRestore();
    vi.unstubAllEnvs();
    expect(result).toMatchObject({ status: undefined, errors: [{ file: join(temp, "checksame-54321") }] });
    expect(Object.keys(snapshot(temp))).toHaveLength(2);
  });

  test("is no input, though other files in its folder are", async () => {
    const project = projectOf(files);
    const ask = () => project.say("-c", "--cache-dir", "src", ".");
    expect([await ask(), await ask()]).toEqual(["-1", "0"]);
    writeFileSync(project.at("src/a"), "uno");
    expect(await ask()).toBe("1");
  });

  test("is left alone by --dry-run", async () => {
    const project = projectOf(files);
    expect(await project.say("-c", "--dry-run", "src")).toBe("-1");
    expect(readdirSync(project.temp)).toEqual([]);
    await project.say("-c", "src");
    writeFileSync(project.at("src/a"), "uno");
    await project.say("--reset", "--dry-run");
    expect([await project.say("-c", "--dry-run", "src"), await project.say("-c", "src")]).toEqual(["1", "1"]);
  });

  test("that cannot be written gives an error and no answer", async () => {
    const project = projectOf({ ...files, file: "" });
    expect(await project.cli(["-c", "--cache-dir", "file", "src"])).toMatchObject({ status: 1, stdout: "" });
  });

  test("opens an entry of version 1, but not under another key", async () => {
    const id = "08605c6c885141f70a8d3368c06a52ffdc5c77ce0b110d136c6a628ecade6e11";
    const bytes = Buffer.from(
      `Y2hlY2tzYW1lIDEgZDY2OGM5YzQxZmFkMDE5NzgyOGYzOTRjNWJhMzA5MTBmYzdhNzRjMmI1MmFiYmJlYTg5NDE0NDI1OWU5NzA3Ywp7Imhhc2
      giOiIyZmMxZDVkYjg5OTFkOThiOWRmZjQzN2VkOTA1OTczYzY3Mzk0MTY2YWMxNDA2NTg4ZjI3ZmI3YzY5NzczZWRhIiwiY29udGVudE9ubHki
      OmZhbHNlLCJpbnB1dHMiOls0LDY0LDY0XSwiY29tbWFuZCI6WyJ0b3VjaCIsIm91dCJdLCJvdXRwdXRzIjpbMywzMiwzMl0sImVudiI6eyJNT0
      RFIjoiZTZjMWM2YmJmYzg5Zjc4NGJlNGM3OGJmNDA1NTNlNjdmOTlmZmJkZDFhZmUyZTM4ZjNmYTU5ODUxOGJlYzZjOSJ9fQphAMOprxNJufX5
      oaagQE3qNtzJSZvLJcmtwRK3zJqTyuQfMmKvE0m59fmhpqBATeo23MlJm8slya3BErfMmpPK5B8yYgAAAAAAAAAAAAAAANnQQEEAAACilBptQr
      BiywB3KXpCAAAAAAAAAAAAAACA8NBAQQAAAKKUGm1CsGLLAHcpekJvdXSvE0m59fmhpqBATeo23MlJm8slya3BErfMmpPK5B8yYgAAAAAAAPC/
      AAAAAPHQQEGwoukAdyl6QrCi6QB3KXpC`,
      "base64",
    );
    const record = decodeRecord(await loadBlake3(), id, bytes);
    expect(record).toMatchObject({
      hash: "2fc1d5db8991d98b9dff437ed905973c67394166ac1406588f27fb7c69773eda",
      command: ["touch", "out"],
      outputs: { names: ["out"] },
    });
    expect(record.inputs.names).toEqual(["a", "é"]);
    expect(record.inputs.digests.toString("hex", 0, 4)).toBe("af1349b9");
    expect([record.inputs.stats[0], record.inputs.stats[2]]).toEqual([0, 1e12]);
    expect(decodeRecord(await loadBlake3(), "0".repeat(64), bytes)).toBeUndefined();
  });
});
