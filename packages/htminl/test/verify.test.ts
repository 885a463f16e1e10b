import { cpSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { toolBin } from "@tools/core/build/tools";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { run, runTool, toolCommand } from "@tools/core/testing/run";
import { interrupt, suggestedFlags } from "@tools/core/testing/verify";
import { expect, onTestFinished, test } from "vitest";
import { minifyFiles, UsageError } from "../src/index.ts";

const browserTest = testWith("chromium");
const linuxTest = testWith("chromium", ["Linux", process.platform === "linux"]);

const page = (body) =>
  `<!doctype html>\n<html>\n  <head>\n    <title>Page</title>\n  </head>\n  <body>\n    ${body}\n  </body>\n</html>\n`;
const PLAIN = page("<p>Plain   text</p>");
/** Sets `white-space: pre`, under names that the source does not hold. */
const preformat = (index) =>
  `<script>document.body.children[${index}].style[atob("d2hpdGVTcGFjZQ==")] = atob("cHJl")</script>`;
const POEM = page(`<p>A   poem</p> <div id="poem">roses\n      violets</div> ${preformat(1)}`);

/** Screenshots go to the temp folder, so each run gets its own. */
async function htminl(args, options = {}) {
  const temp = tempFolder();
  return { temp, ...(await runTool("htminl", args, { ...options, env: { TMPDIR: temp, ...options.env } })) };
}

browserTest("a site that agrees is written as without the flag", async () => {
  const files = { "index.html": PLAIN, "a.html": PLAIN, "b/index.html": PLAIN };
  const [verified, plain] = [tempFolder(files), tempFolder(files)];
  const { status, stdout, stderr, temp } = await htminl(["--verify-pages", "2", verified]);
  expect({ status, stdout, stderr }).toEqual({
    status: 0,
    stdout: "",
    stderr: "Info: checked 2 of 3 pages in a browser: none would break.\n",
  });
  await htminl([plain]);
  expect(snapshot(verified)).toEqual(snapshot(plain));
  expect(snapshot(verified)).not.toEqual(files);
  expect(readdirSync(temp)).toEqual([]);
});

browserTest("a hidden white-space stops the run, and the suggested --preserve lets it pass", async () => {
  const files = { "index.html": PLAIN, "index.html.gz": "copy", "poem.html": POEM };
  const folder = tempFolder(files);
  const { status, stderr, temp } = await htminl(["--verify", folder]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/poem\.html: would break at desktop width \(1280 px\): "violets" in #poem moves from/);
  expect(snapshot(folder)).toEqual(files);
  const pictures = [...stderr.matchAll(/^ {2}(?:before|after): (.*)$/gm)].map(([, path]) => path);
  expect(pictures.map((path) => path.startsWith(temp))).toEqual([true, true]);
  const [before, after] = pictures.map((path) => readFileSync(path));
  expect([before.toString("latin1", 1, 4), before.equals(after)]).toEqual(["PNG", false]);

  expect(suggestedFlags(stderr)).toEqual(["--preserve", "#poem"]);
  expect(await htminl(["--verify", folder, ...suggestedFlags(stderr)])).toMatchObject({ status: 0 });
  expect(snapshot(folder)["poem.html"]).toMatch(/<p>A poem.*roses\n {6}violets/s);
});

browserTest("a page that no selector mends gets --exclude, which lets the run pass", async () => {
  const reader = page("<!-- note --><script>document.body.childNodes[1].data.trim().match(/note/)[0]</script>");
  const cwd = tempFolder({ "my site/[a].html": reader, "my site/index.html": page('<iframe src="[a]"></iframe>') });
  const { stderr } = await htminl(["--verify", "my site"], { cwd });
  // The page that frames it breaks too, and for the same reason.
  expect(suggestedFlags(stderr)).toEqual(["--exclude", "my site/?a?.html", "--exclude", "my site/?a?.html"]);
  expect(await htminl(["--verify", "my site", ...suggestedFlags(stderr)], { cwd })).toMatchObject({ status: 0 });
  expect(snapshot(cwd)["my site/[a].html"]).toBe(reader);
});

browserTest("the library returns findings, with a selector for each element that needs one", async () => {
  const html = page(
    `<div class="one"><b>a\n b</b></div> <p id="fine">c   d</p> <address>e\n f</address> ${preformat(0)}${preformat(2)}`,
  );
  const folder = tempFolder({ "index.html": html });
  const { verify, errors } = await minifyFiles(folder, { verify: true, jobs: 1 });
  onTestFinished(() => rmSync(dirname(verify.findings[0].screenshots.before), { recursive: true }));
  expect(verify).toMatchObject({
    pages: 1,
    checked: ["index.html"],
    findings: [
      { page: "index.html", viewport: "desktop", kind: "layout", remedy: { preserve: ["div.one", "address"] } },
    ],
  });
  expect(errors).toMatchObject([{ file: join(folder, "index.html") }]);
  expect(snapshot(folder)).toEqual({ "index.html": html });
});

browserTest("--dry-run only reports", async () => {
  const folder = tempFolder({ "index.html": PLAIN });
  const { status, stdout } = await htminl(["--verify", "--dry-run", "--json", folder]);
  expect([status, JSON.parse(stdout).verify]).toEqual([0, { pages: 1, checked: ["index.html"], findings: [] }]);
  expect(snapshot(folder)).toEqual({ "index.html": PLAIN });
});

test.each([0, 1.5, "some", true, ["all"]])("verifyPages: %j is refused", async (verifyPages) => {
  await expect(minifyFiles(tempFolder(), { verifyPages })).rejects.toThrow(UsageError);
});

test("--verify-pages takes a number or all", async () => {
  const folder = tempFolder();
  const refused = await htminl(["--verify-pages", "every", folder]);
  expect([refused.status, refused.stderr]).toEqual([
    2,
    expect.stringContaining('--verify-pages takes a whole number from 1 or "all"'),
  ]);
  expect((await htminl(["--verify-pages", "all", folder], { env: { CHROME_PATH: folder } })).stderr).toContain(
    "needs a browser",
  );
});

test("without a browser nothing is written, and the error says how to get one", async () => {
  const folder = tempFolder({ "index.html": PLAIN });
  const { status, stderr } = await htminl(["--verify", folder], { env: { CHROME_PATH: join(folder, "absent") } });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/CHROME_PATH .* run: .*install/)]);
  expect(snapshot(folder)).toEqual({ "index.html": PLAIN });
});

test("a browser that does not start is named, and nothing is written or left", async () => {
  const folder = tempFolder({ "index.html": PLAIN });
  const { status, stderr, temp } = await htminl(["--verify", folder], { env: { CHROME_PATH: process.execPath } });
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${process.execPath}: the browser did not start`)]);
  expect([snapshot(folder), readdirSync(temp)]).toEqual([{ "index.html": PLAIN }, []]);
});

browserTest(
  "a tool that is installed elsewhere finds playwright-core in the site's project, or asks for it",
  async () => {
    const [elsewhere, project] = [tempFolder(), tempFolder({ "_site/index.html": PLAIN })];
    cpSync(dirname(toolBin("htminl")), elsewhere, { recursive: true });
    const globalHtminl = (...args) =>
      run([process.execPath, "bin.cjs", join(project, "_site"), ...args], {
        cwd: elsewhere,
        env: { NODE_PATH: undefined },
      });
    expect(await globalHtminl("--dry-run")).toMatchObject({ status: 0 });
    expect(await globalHtminl("--verify")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("npm install --save-dev playwright-core"),
    });
    expect(snapshot(project)).toEqual({ "_site/index.html": PLAIN });
    const link = realpathSync(join(import.meta.dirname, "../../core/node_modules/playwright-core"));
    writeFiles(project, { "node_modules/playwright-core": { link } });
    expect(await globalHtminl("--verify")).toMatchObject({ status: 0 });
  },
);

const HANGS = { "index.html": page("<script>for (;;);</script>") };
const library = (folder) => [
  process.execPath,
  "--eval",
  `require(${JSON.stringify(join(dirname(toolBin("htminl")), "index.cjs"))}).minifyFiles(process.argv[1], { verify: true })`,
  folder,
];
const command = (folder) => toolCommand("htminl", ["--verify", folder]);

for (const [name, commandFor, signals] of [
  ["Ctrl-C", command, ["SIGINT"]],
  ["Ctrl-C twice", command, ["SIGINT", "SIGINT"]],
  ["a closed terminal", command, ["SIGHUP"]],
  ["Ctrl-C in a program that uses the library", library, ["SIGINT"]],
])
  linuxTest(`${name} leaves no browser and no temp folder`, async () => {
    const folder = tempFolder(HANGS);
    expect(await interrupt(commandFor(folder), signals)).toEqual({ signal: signals[0], browsers: [], tempFiles: [] });
    expect(snapshot(folder)).toEqual(HANGS);
  });
