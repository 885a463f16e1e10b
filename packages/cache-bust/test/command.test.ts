import { chmodSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { masked } from "./site.ts";

const SITE = {
  "site/a.html": "<link rel=stylesheet href=img/a.css>",
  "site/img/a.css": "a{b:url(a.png)}",
  "site/b.html": "<img src=b.png>",
  "site/img/a.png": "a",
  "site/b.png": "",
};

test("success is silent, and --json is the library's result", async () => {
  const cwd = tempFolder(SITE);
  expect(await runTool("cache-bust", ["site", "--exclude", "site/img"], { cwd })).toMatchObject({
    status: 0,
    stdout: "",
    stderr: "",
  });
  const { stdout, stderr } = await runTool("cache-bust", ["site", "-rp", "--json", "--exclude", "img"], { cwd });
  expect(JSON.parse(stdout)).toEqual({
    assets: { "b.png": "b-2d068005.png" },
    written: [],
    rewritten: [],
    removed: ["b.png"],
    kept: {},
    fingerprinted: [],
    keptNames: {
      "img/a.css": { reason: "it matches --exclude" },
      "img/a.png": { reason: "it matches --exclude" },
    },
    withoutIntegrity: {},
    errors: [],
    warnings: [],
  });
  expect(stderr).toContain("1 asset hashed");
});

test("the summary counts what kept its name, and --explain says why", async () => {
  const cwd = tempFolder({
    "index.html":
      "<link rel=stylesheet id=theme href=a.css><script src=app.js></script><script src=lib.3f2a9c1b.js></script><img src=b.png>",
    "app.js": 'theme.href = pick("b.png")',
    "lib.3f2a9c1b.js": "",
    "a.css": "",
    "b.png": "",
  });
  const { stdout, stderr } = await runTool("cache-bust", [".", "--sri", "--explain", "-p"], { cwd });
  expect(stdout).toBe("");
  expect(stderr.trim().split("\n")).toEqual([
    "a.css keeps its name: app.js names the id or class of its element.",
    "b.png keeps its name: app.js names it where the name cannot be rewritten.",
    "a.css gets no integrity value: app.js may point its element at another file.",
    expect.stringContaining("1 asset hashed, 1 already fingerprinted, 2 kept their names"),
  ]);
});

test.each([
  ["site --check --sri --prune --verify", ["--sri", "--prune", "--verify"]],
  ["site --sri-exclude a.css", ["--sri-exclude"]],
  ["sri site/b.png --dry-run", ["--dry-run"]],
  ["-s -n a.png site/b.png {hash}{ext}", []],
  ["-n a.png site/b.png {hash}{ext}", ["--name"]],
])("%s warns of flags with no effect", async (line, flags) => {
  const { status, stderr } = await runTool("cache-bust", line.split(" "), { cwd: tempFolder(SITE) });
  expect([status, (stderr.match(/--[\w-]+(?= has no effect)/g) ?? []).sort()]).toEqual([0, flags.sort()]);
});

test.each([
  ["docs -r", "the folder above it has pages"],
  ["sri docs", "run cache-bust docs --sri"],
  ["docs --pattern {name}.{hash}.{ext}", "two dots"],
  ["docs {name}.{hash}{ext}", "--pattern"],
])("the slip in %s is pointed out", async (line, advice) => {
  const cwd = tempFolder({ "index.html": "", "docs/index.html": "<img src=a.png>", "docs/a.png": "" });
  expect((await runTool("cache-bust", line.split(" "), { cwd })).stderr).toContain(advice);
});

test("the hashmark form stays out of .git and node_modules, unless the path leads there", async () => {
  const project = { "package.json": "{}", ".git/a.js": "", "node_modules/lib/a.js": "", "a.js": "" };
  const cwd = tempFolder(project);
  const { stdout, stderr } = await runTool("cache-bust", ["-r", "-l4", "**/*.js", "{dir}/{name}-{hash}{ext}"], { cwd });
  expect([Object.keys(JSON.parse(stdout)), stderr]).toEqual([["a.js"], expect.stringContaining("holds package.json")]);
  const vendored = await runTool("cache-bust", ["-l4", "node_modules/lib/*.js", "out/{hash}{ext}"], { cwd });
  expect([JSON.parse(vendored.stdout), vendored.stderr]).toEqual([{ "node_modules/lib/a.js": "out/e3b0.js" }, ""]);
});

test.each([
  [[], 2, "no folder given"],
  [["site", "site"], 2, "give one folder"],
  [["site", "-d", "md5"], 2, "--digest needs a last argument with {hash}"],
  [["site", "--pattern", "../{hash}{ext}"], 2, "not a plain file name"],
  [["gone"], 1, "gone: no such file or folder"],
  [["site/b.png"], 1, "is not a folder"],
  [["site/img"], 1, "found no pages"],
  [["site/img", "--check"], 1, "found no pages"],
])("%j fails and changes nothing", async (args, status, message) => {
  const cwd = tempFolder(SITE);
  expect(await runTool("cache-bust", args, { cwd })).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
  expect(snapshot(cwd)).toEqual(SITE);
});

test.each([
  ["an unreadable asset", "site/img/a.png", 0o000],
  ["an unreadable page", "site/a.html", 0o000],
  ["a read-only folder", "site/img", 0o555],
])("%s is named, the rest is done, nothing is removed, and the next run finishes", async (_, path, mode) => {
  const [cwd, clean] = [tempFolder(SITE), tempFolder(SITE)];
  chmodSync(join(cwd, path), mode);
  const { status, stderr } = await runTool("cache-bust", ["site", "-r"], { cwd, unprivileged: true });
  expect([status, stderr]).toEqual([1, expect.stringMatching(new RegExp(`${path}.*permission denied`))]);
  chmodSync(join(cwd, path), 0o755);
  expect(snapshot(cwd)).toMatchObject({ ...SITE, "site/b.html": "<img src=b-2d068005.png>" });
  for (const folder of [cwd, clean]) await runTool("cache-bust", ["site", "-r"], { cwd: folder });
  expect(snapshot(cwd)).toEqual(snapshot(clean));
});

test("a script over the limit is refused unless it is excluded", async () => {
  const cwd = tempFolder({ "index.html": "<script src=big.js></script>", "big.js": "" });
  truncateSync(join(cwd, "big.js"), 129 * 2 ** 20);
  expect((await runTool("cache-bust", ["."], { cwd })).stderr).toContain("big.js: larger than 128 MiB");
  expect((await runTool("cache-bust", [".", "--exclude", "big.js"], { cwd })).status).toBe(0);
});

test("threads give the same bytes as one", async () => {
  const page = `<link rel=stylesheet href=a.css>${"<p class=text>Words</p>".repeat(20_000)}`;
  const site = { ...Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`${at}.html`, page])), "a.css": "" };
  const folders = [tempFolder(site), tempFolder(site)];
  for (const [at, folder] of folders.entries())
    expect((await runTool("cache-bust", [folder, "-r", "--sri", "-j", `${1 + 2 * at}`])).status).toBe(0);
  const [one, many] = folders.map((folder) => snapshot(folder));
  expect(masked(many["29.html"].slice(0, 60))).toContain("a-#.css integrity");
  expect(Object.keys({ ...one, ...many }).filter((path) => one[path] !== many[path])).toEqual([]);
});
