import { chmodSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FileWriter, removeFile, replaceFile, writeIfChanged } from "../src/write.ts";
import { snapshot, tempFolder } from "../testing/folder.ts";

test("keeps the mode, and removes the copies of the file and of links to it", () => {
  const folder = tempFolder({
    a: "old",
    "a.br": "",
    "a.gz": "",
    "a.zst": "",
    l: { link: "a" },
    "l.gz": "",
    "b.gz": "",
  });
  chmodSync(join(folder, "a"), 0o640);
  replaceFile(join(folder, "a"), "new", { aliases: [join(folder, "l")] });
  expect(snapshot(folder)).toEqual({ a: "new", l: "-> a", "b.gz": "" });
  expect(statSync(join(folder, "a")).mode & 0o777).toBe(0o640);
});

test("leaves a file with the same bytes, and its copies, alone", () => {
  const folder = tempFolder({ a: "same", "a.br": "copy" });
  const { ino } = statSync(join(folder, "a"));
  expect(writeIfChanged(join(folder, "a"), "same")).toBe(false);
  expect(statSync(join(folder, "a")).ino).toBe(ino);
  expect(snapshot(folder)).toEqual({ a: "same", "a.br": "copy" });
});

test("makes folders, and takes a name of the greatest length", () => {
  const folder = tempFolder();
  const name = `x/y/${"n".repeat(255)}`;
  expect(writeIfChanged(join(folder, name), "text", { mtimeMs: 1e12 })).toBe(true);
  expect(snapshot(folder)).toEqual({ [name]: "text" });
  expect(statSync(join(folder, name)).mtimeMs).toBe(1e12);
});

test("replaces a link and never writes through it", () => {
  const folder = tempFolder({ precious: "keep", a: { link: "precious" } });
  replaceFile(join(folder, "a"), "new");
  expect(snapshot(folder)).toEqual({ precious: "keep", a: "new" });
});

test("the file is old until the commit, and a discarded write leaves nothing", () => {
  const folder = tempFolder({ a: "old" });
  const writer = new FileWriter(join(folder, "a"));
  writer.write("half");
  expect(snapshot(folder).a).toBe("old");
  writer.discard();
  expect(snapshot(folder)).toEqual({ a: "old" });
});

test("a failed write names the file and leaves nothing", () => {
  const folder = tempFolder({ "a/inside": "" });
  expect(() => replaceFile(join(folder, "a"), "new")).toThrow(
    `${join(folder, "a")}: cannot be written: a folder stands`,
  );
  expect(snapshot(folder)).toEqual({ "a/inside": "" });
});

test("clears the leftovers of a dead process from a folder that it writes to", () => {
  const folder = tempFolder({ ".99999999-abc.tools-tmp": "half" });
  replaceFile(join(folder, "a"), "new");
  expect(snapshot(folder)).toEqual({ a: "new" });
});

test("removes a file with its copies", () => {
  const folder = tempFolder({ a: "", "a.br": "", "a.zst": "", b: "" });
  removeFile(join(folder, "a"));
  removeFile(join(folder, "absent"));
  expect(snapshot(folder)).toEqual({ b: "" });
});
