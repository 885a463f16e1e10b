import { createHash } from "node:crypto";
import { mkdirSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { minifyFiles, minifyHtml, UsageError } from "../src/index.ts";

const PAGE = "<!doctype html>\n<p>  a  </p>\n</body>\n";
const SMALL = "<!doctype html><p>a";

const htminl = (cwd: string, args: string[], options = {}) => runTool("htminl", args, { cwd, ...options });

test("minifies pages in place, removes their stale copies, and then writes nothing", async () => {
  const folder = tempFolder({ "a.html": PAGE, "a.html.br": "old", "b/C.HTM": PAGE, "d.txt": PAGE });
  expect(await htminl(folder, ["."])).toMatchObject({ status: 0, stdout: "", stderr: "" });
  expect(snapshot(folder)).toEqual({ "a.html": SMALL, "b/C.HTM": SMALL, "d.txt": PAGE });
  const { ino } = statSync(join(folder, "a.html"));
  expect((await htminl(folder, ["-p", "."])).stderr).toContain("2 pages, 0 changed, 0 B saved");
  expect(statSync(join(folder, "a.html")).ino).toBe(ino);
});

test("takes a list and exclusions, and reports as JSON", async () => {
  const folder = tempFolder({ "a.html": PAGE, "b.html": PAGE, list: "a.html\r\nb.html\r\n" });
  const { stdout } = await htminl(folder, ["-l", "list", "--exclude", "b.*", "--json"]);
  const sizes = { before: PAGE.length, after: SMALL.length };
  expect(JSON.parse(stdout)).toEqual({
    pages: [{ file: "a.html", ...sizes, changed: true }],
    ...sizes,
    errors: [],
    warnings: [],
  });
});

test("--check and --dry-run write nothing", async () => {
  const files = { "a.html": PAGE, "b.html": SMALL };
  const folder = tempFolder(files);
  expect(await htminl(folder, ["--check", "."])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a.html: would"),
  });
  expect((await htminl(folder, ["--check", "b.html"])).status).toBe(0);
  expect((await htminl(folder, ["--dry-run", "."])).status).toBe(0);
  expect(snapshot(folder)).toEqual(files);
});

test("--out-dir takes every page, and its results are never input", async () => {
  const files = { "a.html": PAGE, "b/c.html": SMALL };
  const folder = tempFolder(files);
  expect((await htminl(folder, ["-o", "out", "."])).status).toBe(0);
  expect((await htminl(folder, ["-o", "out", "--check", "."])).status).toBe(0);
  expect(snapshot(folder)).toEqual({ ...files, "out/a.html": SMALL, "out/b/c.html": SMALL });
});

test("--out-dir refuses two pages for one place, and a link that leads out", async () => {
  const files = { "x/a.html": PAGE, "y/a.html": "b", "y/link/c.html": PAGE, "else/c.html": "kept" };
  const folder = tempFolder({ ...files, "out/link": { link: "../else" } });
  const { status, stderr } = await htminl(folder, ["-o", "out", "x", "y"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/y.a\.html.*goes there.*\n.*c\.html.*leads out/);
  expect(snapshot(folder)).toEqual({ ...files, "out/a.html": SMALL, "out/link": "-> ../else" });
});

test("--out-dir above the pages replaces an earlier result, but not another page", async () => {
  const files = { "index.html": "<title>Home</title>", "about/index.html": "<title>About</title> <!--a-->" };
  const folder = tempFolder(files);
  expect(await htminl(folder, ["about", "-o", "."])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("another title"),
  });
  expect(snapshot(folder)).toEqual(files);
  writeFileSync(join(folder, "index.html"), "<title>About</title>old");
  expect((await htminl(folder, ["about", "-o", "."])).status).toBe(0);
  expect(snapshot(folder)["index.html"]).toBe("<title>About</title> ");
});

test("an empty folder as the second path is not taken for more input", async () => {
  const folder = tempFolder({ "src/a.html": PAGE });
  mkdirSync(join(folder, "dist"));
  expect(await htminl(folder, ["src", "dist"])).toMatchObject({ status: 2, stderr: expect.stringContaining("add -o") });
  expect(snapshot(folder)["src/a.html"]).toBe(PAGE);
});

test.each([
  ["ngsw.json", `{"hashTable":{"/a.html":"${createHash("sha1").update(PAGE).digest("hex")}"}}`],
  [
    "service-worker-assets.js",
    `self.assetsManifest = ["sha256-${createHash("sha256").update(PAGE).digest("base64")}"]`,
  ],
])("leaves the pages whose hashes are in %s", async (name, list) => {
  const folder = tempFolder({ "a.html": PAGE, "b.html": `${PAGE} `, [name]: list });
  expect(await htminl(folder, ["."])).toMatchObject({ status: 0, stderr: expect.stringContaining(name) });
  expect(snapshot(folder)).toEqual({ "a.html": PAGE, "b.html": SMALL, [name]: list });
});

test("never writes through a link that leads outside", async () => {
  const folder = tempFolder({ "a.html": PAGE, "site/a.html": { link: "../a.html" } });
  expect((await htminl(folder, ["site"])).stderr).toContain("leads outside");
  expect(snapshot(folder)["a.html"]).toBe(PAGE);
});

test("names each bad file, leaves it whole, and does the rest", async () => {
  const folder = tempFolder({ "a.html": PAGE, "binary.html": "\0\0\0\x01  a  ", "huge.html": PAGE });
  truncateSync(join(folder, "huge.html"), 129 * 2 ** 20);
  const { status, stderr } = await htminl(folder, [".", "missing"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/missing: no such.*\n.* binary\.html: binary data.*\n.* huge\.html: larger than 128 MiB/);
  expect(["a", "binary", "huge"].map((name) => statSync(join(folder, `${name}.html`)).size)).toEqual([
    SMALL.length,
    9,
    129 * 2 ** 20,
  ]);
});

test("filters standard input, with stylesheets from --root", async () => {
  const folder = tempFolder({ "a.css": "p { white-space: pre }" });
  expect(await htminl(folder, ["-"], { input: PAGE })).toMatchObject({ status: 0, stdout: SMALL, stderr: "" });
  expect(await htminl(folder, ["-", "--check"], { input: PAGE })).toMatchObject({ status: 1, stdout: "" });
  const input = "<html><link rel=stylesheet href=/a.css> <p>  a";
  expect((await htminl(folder, ["--root", ".", "-"], { input })).stdout).toContain("><p>  a");
});

test.each([
  [[], "no path given"],
  [["-", "."], "cannot be used with"],
  [["-", "--json"], "cannot share stdout"],
  [["--keep-comment", "(", "."], "not a regular expression"],
  [["--preserve", "a[", "."], "not a selector"],
  [["--root", "missing", "."], "not a folder"],
  [["--site-url", "example.org", "."], "not the address of a site"],
  [["a.html", "out.html"], "htminl - < a.html > out.html"],
  [["a.html", "-o", "out.html"], "takes a folder"],
  [["-", "--verify"], "cannot be used with --verify"],
])("refuses %j", async (args, message) => {
  const folder = tempFolder({ "a.html": PAGE });
  expect(await htminl(folder, args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(snapshot(folder)).toEqual({ "a.html": PAGE });
});

test.each([
  [["--keep-comments", "--keep-comment", "a", "."], "--keep-comment has no effect"],
  [["-", "--exclude", "a"], "--exclude has no effect"],
  [["-", "--base", "/a"], "--base has no effect"],
  [["--keep-comment", "/a/i", "."], "without slashes"],
  [["--css", "a.html", "a.css"], "only code inside pages"],
  [["-o", "out", "a.html", "b"], "without the name of this folder"],
])("warns of %j", async (args, message) => {
  const result = await htminl(tempFolder({ "a.html": PAGE, "a.css": "", "b/b.html": PAGE }), args, { input: PAGE });
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining(message) });
});

test("in a project's root, warns and leaves node_modules and .git alone", async () => {
  const files = { "package.json": "{}", "a.html": PAGE, "node_modules/b/b.html": PAGE, ".git/c.html": PAGE };
  const folder = tempFolder(files);
  expect((await htminl(folder, ["."])).stderr).toContain("holds package.json");
  expect(snapshot(folder)).toEqual({ ...files, "a.html": SMALL });
});

test("the library takes a string as one path, and refuses wrong types before any work", async () => {
  const folder = tempFolder({ "site.v2/a.html": PAGE, "b.html": PAGE });
  await expect(minifyFiles(folder, { preserve: ".poem" })).rejects.toThrow(UsageError);
  await expect(minifyFiles(folder, { dryRun: "yes" })).rejects.toThrow(UsageError);
  await expect(minifyHtml(["<p>"])).rejects.toThrow(UsageError);
  await minifyFiles(join(folder, "site.v2"));
  expect(snapshot(folder)).toEqual({ "site.v2/a.html": SMALL, "b.html": PAGE });
});

test("gives the same bytes on any number of threads", async () => {
  const page = (index: number) =>
    `<!doctype html><style>.m li { display: inline }</style><script> a( "${"mn"[index % 2]}" ) </script><p class=m></p>` +
    `${"<ul> <li>a</li> <li>b</li> </ul><!--x--><!--y-->".repeat(200)}<!--${"y".repeat(200_000)}-->`;
  const files = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`${index}.html`, page(index)]));
  const [one, three] = [tempFolder(files), tempFolder(files)];
  const flags = ["--js", "--keep-comment", "x", "."];
  expect((await htminl(one, ["-j", "1", ...flags])).status).toBe(0);
  expect((await htminl(three, ["-j", "3", ...flags])).status).toBe(0);
  expect(snapshot(three)).toEqual(snapshot(one));
  expect(snapshot(one)["1.html"]).toContain('a("n");</script><p class=m><ul><li>a<li>b</ul><!--x--><ul>');
});
