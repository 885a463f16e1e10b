import { rmSync } from "node:fs";
import { dirname } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { runTool, toolCommand } from "@tools/core/testing/run";
import { interrupt, suggestedFlags } from "@tools/core/testing/verify";
import { expect, onTestFinished, test } from "vitest";
import { cacheBust } from "../src/index.ts";

const browserTest = testWith("chromium");

/** A string that no search of the script can find. */
const hidden = (text) => `atob("${btoa(text)}")`;

function siteWith(script, root = "") {
  return {
    "index.html": `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="${root}css/main.css">
      <link rel="stylesheet" href="${root}css/dark.css"><p>Text <img src="${root}img/logo.svg">
      <script src="${root}js/app.js"></script>`,
    "css/main.css": "p { background: url(../img/paper.svg) }",
    "css/dark.css": "p { color: grey }",
    "img/logo.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    "img/paper.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="5" height="5"/>',
    "js/app.js": script,
  };
}

/** Screenshots go to the temp folder, so each run gets its own. */
const bust = (args, env = {}) => runTool("cache-bust", args, { env: { TMPDIR: tempFolder(), ...env } });

browserTest("a site that agrees at its own address is written as without the flag", async () => {
  const files = siteWith("", "https://blog.invalid/notes/");
  const [verified, plain] = [tempFolder(files), tempFolder(files)];
  const flags = ["-r", "--sri", "--site-url", "https://blog.invalid/notes"];
  const { status, stderr } = await bust([verified, "--verify", ...flags]);
  expect(status).toBe(0);
  expect(stderr).toContain("checked 1 of 1 page in a browser: none would break");
  expect(stderr).not.toContain("was checked without");
  await bust([plain, ...flags]);
  expect(snapshot(verified)).toEqual(snapshot(plain));
  expect(snapshot(verified)).not.toHaveProperty(["css/main.css"]);
});

browserTest("a script that throws after a rename stops the run, and the suggested --exclude lets it pass", async () => {
  const files = siteWith(`document.querySelector(${hidden('[href$="dark.css"]')}).disabled = true`);
  const folder = tempFolder(files);
  const { status, stderr } = await bust([folder, "--verify", "--sri"]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/index\.html: would break .* new error: "Uncaught TypeError/),
  ]);
  expect(snapshot(folder)).toEqual(files);

  expect(suggestedFlags(stderr)).toEqual(["--exclude", "css/dark.css"]);
  expect(await bust([folder, "--verify", "--sri", ...suggestedFlags(stderr)])).toMatchObject({ status: 0 });
  expect(snapshot(folder)["index.html"]).toMatch(/main-\w+\.css.*"css\/dark\.css"/s);
});

browserTest("a link that a script points at another file is spared its integrity value", async () => {
  const files = {
    ...siteWith(`document.styleSheets[1].ownerNode.href = ${hidden("css/blue.css")}`),
    "css/blue.css": "p { color: blue }",
  };
  const folder = tempFolder(files);
  const { stderr } = await bust([folder, "--verify", "--sri"]);
  expect(suggestedFlags(stderr)).toEqual(["--sri-exclude", "css/dark.css"]);
  expect(await bust([folder, "--verify", "--sri", ...suggestedFlags(stderr)])).toMatchObject({ status: 0 });
});

browserTest("the library returns a finding for a removed file that a script asks for", async () => {
  const files = siteWith(`fetch(${hidden("img/paper.svg")})`);
  const folder = tempFolder(files);
  const { verify, errors, removed } = await cacheBust(folder, { verify: true, rename: true, jobs: 1 });
  onTestFinished(() => rmSync(dirname(verify.findings[0].screenshots.before), { recursive: true }));
  expect(verify.findings).toMatchObject([
    {
      page: "index.html",
      message: "the request for img/paper.svg fails (404)",
      remedy: { exclude: ["img/paper.svg"] },
    },
  ]);
  expect([errors.length, removed, snapshot(folder)]).toEqual([1, [], files]);
});

browserTest("an asset that was edited after a run is no break", async () => {
  const folder = tempFolder(siteWith(""));
  await bust([folder, "--sri"]);
  writeFiles(folder, { "css/dark.css": "p { color: red }" });
  const before = snapshot(folder);
  const { status, stderr } = await bust([folder, "--sri", "--verify", "--dry-run"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("uses css/dark.css, which has changed")]);
  expect(snapshot(folder)).toEqual(before);
});

test("without a browser nothing is written", async () => {
  const folder = tempFolder(siteWith(""));
  const { status, stderr } = await bust([folder, "--verify"], { CHROME_PATH: `${folder}/absent` });
  expect([status, stderr]).toEqual([2, expect.stringContaining("CHROME_PATH")]);
  expect(snapshot(folder)).toEqual(siteWith(""));
});

testWith("chromium", ["Linux", process.platform === "linux"])(
  "Ctrl-C leaves no browser, temp folder or lock",
  async () => {
    const files = siteWith("for (;;);");
    const folder = tempFolder(files);
    const ended = await interrupt(toolCommand("cache-bust", [folder, "--verify"]));
    expect(ended).toEqual({ signal: "SIGINT", browsers: [], tempFiles: [] });
    expect(snapshot(folder)).toEqual(files);
  },
);
