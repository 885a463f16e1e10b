import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { GIT_AND_PACKAGES, inPlaceTargets, projectFolderWarnings, requireFiles } from "../src/targets.ts";
import { walk } from "../src/walk.ts";
import { tempFolder, writeFiles } from "../testing/folder.ts";

/** Makes the files and works in their folder. */
function inFolder(files) {
  const before = process.cwd();
  const folder = tempFolder(files);
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return folder;
}

const pathsOf = async (paths, options) => (await walk(paths, options)).files.map(({ path }) => path);

describe("folders", () => {
  test("gives the order of find and sort, with hidden and odd names", async () => {
    const names = ["a/b", "a.b", "a-b", "B", ".hidden/x", "007", "2024/1", "café menu", "new\nline", "😀", "\uff5e"];
    inFolder(Object.fromEntries(names.map((name) => [name, ""])));
    const sorted = execFileSync("sh", ["-c", "find . -type f -printf '%P\\0' | LC_ALL=C sort -z"], {
      encoding: "utf8",
    });
    expect(await pathsOf(["."])).toEqual(sorted.split("\0").slice(0, -1));
  });

  test("takes each path once, however it is spelled, and in any order of arguments", async () => {
    const folder = inFolder({ "s/a": "", "s/d/b": "" });
    const given = ["s/d", "./s/", join(folder, "s/a"), "s/d/b"];
    const found = await walk(given);
    expect(found.files.map(({ below }) => below).sort()).toEqual(["a", "d/b"]);
    expect((await walk(given.toReversed())).files).toEqual(found.files);
  });

  test("names a missing or empty path and goes on", async () => {
    inFolder({ a: "" });
    const { files, errors } = await walk(["nope", "", "a"]);
    expect(files).toHaveLength(1);
    expect(errors).toMatchObject([{ file: "nope", cause: "no such file or folder" }, { cause: "a path is empty" }]);
  });

  test("finding nothing is an error", async () => {
    inFolder({ "a.txt": "" });
    const found = await walk(["."], { accept: (name) => name.endsWith(".html") });
    requireFiles(found, "HTML files");
    expect(found.errors).toMatchObject([{ cause: "found no HTML files" }]);
  });

  test("passes over pipes", async () => {
    inFolder({ a: "" });
    execFileSync("mkfifo", ["pipe"]);
    expect(await pathsOf([".", "pipe"])).toEqual(["a"]);
  });

  test("passes over our own files, and tidies only those of dead processes", async () => {
    const dead = ".99999999-abc.tools-tmp";
    const live = `.${process.ppid}-abc.tools-tmp`;
    inFolder({ a: "", ".cache-bust.json": "", [dead]: "", [live]: "" });
    expect(await pathsOf(["."], { ownFiles: "include" })).toHaveLength(4);
    expect(await pathsOf(["."])).toEqual(["a"]);
    expect(existsSync(dead)).toBe(true);
    expect(await pathsOf(["."], { ownFiles: "tidy" })).toEqual(["a"]);
    expect([existsSync(dead), existsSync(live)]).toEqual([false, true]);
  });
});

describe("links", () => {
  test("a link and its target are two paths but one target", async () => {
    inFolder({ "s/z.html": "", "s/a.html": { link: "z.html" } });
    const found = await walk(["s"]);
    expect(found.files.map(({ path }) => path)).toEqual(["s/a.html", "s/z.html"]);
    expect(inPlaceTargets(found)).toMatchObject([{ path: "s/z.html", aliases: ["s/a.html"] }]);
  });

  test("loops end, and dangling links are warnings", async () => {
    inFolder({ "s/d/a": "", "s/d/up": { link: ".." }, "s/gone": { link: "nothing" }, "s/self": { link: "self" } });
    const { files, warnings, errors } = await walk(["s"]);
    expect(files.map(({ path }) => path)).toEqual(["s/d/a"]);
    expect(warnings.map(({ file }) => file).sort()).toEqual(["s/d/up", "s/gone", "s/self"]);
    expect(errors).toEqual([]);
  });

  test("marks what lies outside the paths given", async () => {
    inFolder({ "out/a": "", "s/file": { link: "../out/a" }, "s/folder": { link: "../out" } });
    const found = await walk(["s"]);
    expect(found.files).toMatchObject([
      { path: "s/file", outside: true, folderOutside: false },
      { path: "s/folder/a", outside: true, folderOutside: true },
    ]);
    expect(inPlaceTargets(found)).toEqual([]);
    expect(found.warnings).toHaveLength(2);
    expect((await walk(["s", "out"])).files.some(({ outside }) => outside)).toBe(false);
    expect((await walk(["s/file"])).files).toMatchObject([{ outside: false, folderOutside: false }]);
  });

  test('".." after a link means what it means to the system', async () => {
    const folder = inFolder({ "deep/er/x": "", "deep/a": "", a: "", link: { link: "deep/er" } });
    expect((await walk(["link/../a"])).files.map(({ real }) => relative(folder, real))).toEqual(["deep/a"]);
  });
});

describe("globs", () => {
  const site = { "s/a.css": "", "s/.b.css": "", "s/d/c.css": "", "s/d/e.js": "", "s/[x].css": "", "s/x.css": "" };

  test.each([
    ["s/*.css", ["s/.b.css", "s/[x].css", "s/a.css", "s/x.css"]],
    ["./s/**/{a,c}.css", ["s/a.css", "s/d/c.css"]],
    ["*/d", ["s/d/c.css", "s/d/e.js"]],
    ["s/[x].css", ["s/[x].css"]],
  ])("%s", async (glob, expected) => {
    inFolder(site);
    expect(await pathsOf([glob])).toEqual(expected);
  });

  test("no match is an error", async () => {
    inFolder(site);
    expect((await walk(["s/*.png", "t/*"])).errors.map(({ file }) => file)).toEqual(["s/*.png", "t/*"]);
  });

  test.each([
    ["*.css", ["s/d/e.js"]],
    ["d", ["s/.b.css", "s/[x].css", "s/a.css", "s/x.css"]],
    ["d/", ["s/.b.css", "s/[x].css", "s/a.css", "s/x.css"]],
    ["s/*.css", ["s/d/c.css", "s/d/e.js"]],
    ["/*.css", ["s/d/c.css", "s/d/e.js"]],
    ["./s/**/*.css", ["s/d/e.js"]],
  ])("--exclude %s", async (glob, expected) => {
    inFolder(site);
    expect(await pathsOf(["s"], { exclude: [glob] })).toEqual(expected);
  });

  test("a bare name to exclude does not match the folders above the one given", async () => {
    const folder = inFolder({ "docs/site/a": "", "docs/site/docs/b": "" });
    expect(await pathsOf(["docs/site"], { exclude: ["docs"] })).toEqual(["docs/site/a"]);
    expect(await pathsOf([join(folder, "docs/site")], { exclude: ["docs"] })).toEqual([join(folder, "docs/site/a")]);
  });

  test("excludes paths that a shell or a list spelled out", async () => {
    inFolder({ "s/drafts/a": "", "s/b": "" });
    expect(await pathsOf(["s/drafts", "s/drafts/a", "s/b"], { exclude: ["drafts"] })).toEqual(["s/b"]);
  });

  test("excludes below a path that starts with ..", async () => {
    inFolder({ "here/x": "", "s/a.css": "", "s/d/b.js": "", "s/d/c.txt": "" });
    process.chdir("here");
    expect(await pathsOf(["../s"], { exclude: ["*.css", "../s/d/*.js"] })).toEqual(["../s/d/c.txt"]);
  });
});

describe("in a project's folder", () => {
  const project = { "a.html": "", ".git/b.html": "", "node_modules/p/c.html": "", "docs/node_modules/d.html": "" };
  const skipFolders = GIT_AND_PACKAGES;

  test("passes over .git and node_modules below the path given, but not a path given inside one", async () => {
    inFolder(project);
    expect(await pathsOf(["."], { skipFolders })).toEqual(["a.html"]);
    expect(await pathsOf(["**/*.html"], { skipFolders })).toEqual(["a.html"]);
    expect(await pathsOf(["node_modules/p"], { skipFolders })).toEqual(["node_modules/p/c.html"]);
  });

  test("takes what the shell makes of * as it takes .", async () => {
    inFolder({ ...project, "hugo.toml": "" });
    const { files, folders } = await walk(["a.html", "docs", "hugo.toml", "node_modules"], { skipFolders });
    expect(files.map(({ path }) => path)).toEqual(["a.html", "hugo.toml"]);
    expect(projectFolderWarnings(folders)).toMatchObject([{ file: ".", cause: expect.stringContaining("hugo.toml") }]);
  });

  test("rewrites nothing through a link into node_modules", async () => {
    inFolder({ ...project, vendor: { link: "node_modules/p" } });
    const found = await walk(["."], { skipFolders });
    expect(inPlaceTargets(found).map(({ path }) => path)).toEqual(["a.html"]);
    expect(found.warnings).toMatchObject([{ file: "vendor/c.html" }]);
  });

  test("warns of a folder given that holds sources, but not of the folder of a file given", async () => {
    inFolder({ "package.json": "", "a.html": "", "blog/_config.yml": "", "dist/a.html": "" });
    const warned = async (paths) => projectFolderWarnings((await walk(paths)).folders).map(({ file }) => file);
    expect(await warned([".", "blog", "dist"])).toEqual([".", "blog"]);
    expect(await warned(["a.html"])).toEqual([]);
  });
});

describe("absolute paths and --exclude", () => {
  const files = { "src/a.js": "", "src/api/b.js": "" };

  test("either may be absolute", async () => {
    const folder = inFolder(files);
    for (const exclude of [join(folder, "src/api"), join(folder, "src/*/*.js"), "src/api"]) {
      expect(await pathsOf(["src"], { exclude: [exclude] })).toEqual(["src/a.js"]);
      expect(await pathsOf(["src/a.js", "src/api/b.js"], { exclude: [exclude] })).toEqual(["src/a.js"]);
      expect(await pathsOf([join(folder, "src")], { exclude: [exclude] })).toEqual([join(folder, "src/a.js")]);
    }
  });

  test("the pattern may pass through a link, as $PWD can", async () => {
    const link = join(tempFolder({ here: { link: inFolder(files) } }), "here");
    expect(await pathsOf(["src"], { exclude: [join(link, "src/api/**")] })).toEqual(["src/a.js"]);
  });

  test("a leading / that names a folder above the working directory means the top of the folder given", async () => {
    const top = inFolder(files).split("/")[1];
    writeFiles(".", { [`src/${top}/c.js`]: "" });
    expect(await pathsOf(["src"], { exclude: [`/${top}`] })).toEqual(["src/a.js", "src/api/b.js"]);
  });

  test("a negated path points to --exclude", async () => {
    inFolder(files);
    const { errors } = await walk(["src", "!src/api/**", "!src/a.js"]);
    expect(errors.map(({ remedy }) => remedy.split("give ")[1])).toEqual([
      "--exclude 'src/api/**'.",
      "--exclude 'src/a.js'.",
    ]);
  });
});
