// Ordinary slips, tried on every tool that they can touch.
import { createRequire } from "node:module";
import { join } from "node:path";
import { TOOLS, toolFolder } from "@tools/core/build/tools";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { run, runTool } from "@tools/core/testing/run";
import { describe, expect, test } from "vitest";
import { INPUT, libraryCalls } from "./releases/scenarios.ts";

const require = createRequire(import.meta.url);
const libraryOf = (tool) => require(`@tools/${tool}`);

describe.each(TOOLS)("the library of %s", (tool) => {
  const functions = Object.keys(libraryOf(tool)).filter((name) => name !== "UsageError");

  test.each(functions)("%s refuses each argument and option of a wrong type before any work", async (name) => {
    const { [name]: call, UsageError } = libraryOf(tool);
    const folder = tempFolder(INPUT);
    const before = snapshot(folder);
    const args = libraryCalls(folder)[tool][name];
    const refuses = (wrong, what) => expect(async () => call(...wrong), what).rejects.toThrow(UsageError);
    for (const index of args.keys()) {
      for (const wrong of [7, null, true, [7]]) await refuses(args.with(index, wrong), `argument ${index}: ${wrong}`);
    }
    for (const [option, value] of Object.entries(args.at(-1))) {
      for (const wrong of [{}, [{}], typeof value === "boolean" || typeof value === "number" ? "1" : 7]) {
        await refuses(args.with(-1, { ...args.at(-1), [option]: wrong }), `${option}: ${JSON.stringify(wrong)}`);
      }
    }
    expect(snapshot(folder)).toEqual(before);
  });

  test("adds no listener and no global when it is imported", async () => {
    const script = `
      const state = () => JSON.stringify([process.eventNames().map((name) => [String(name), process.listenerCount(name)]),
        Reflect.ownKeys(globalThis).map(String), process.getActiveResourcesInfo()]);
      const { equal } = require("node:assert");
      const before = state();
      require("@tools/${tool}");
      equal(state(), before);`;
    const ended = await run([process.execPath, "-e", script], { cwd: toolFolder("example") });
    expect(ended).toMatchObject({ status: 0, stdout: "", stderr: "" });
  });
});

// With a name that has no "/", so that a tool that took it letter by letter would stay in the temp folder.
test.each([
  ["htminl", "minifyFiles", "pages.length"],
  ["channelz", "compress", "files"],
  ["checksame", "hash", "files"],
  ["cache-bust", "sri", "files.length"],
])("%s: %s takes a string as one path", async (tool, name, count) => {
  const cwd = tempFolder({ "source.html": "<p>  a  </p>", "site.v2/index.html": "<p>  a  </p>" });
  const library = JSON.stringify(require.resolve(`@tools/${tool}`));
  const script = `require(${library}).${name}("site.v2").then((result) => console.log(result.${count}, result.errors))`;
  expect((await run([process.execPath, "-e", script], { cwd })).stdout).toBe("1 []\n");
  expect(snapshot(cwd)["source.html"]).toBe("<p>  a  </p>");
});

describe("in a project's root", () => {
  const page = `<link rel="stylesheet" href="a.css">  <p>${"Some  words. ".repeat(50)}</p>`;
  const project = {
    "package.json": "{}",
    "a.css": "a { color: red }",
    "index.html": `<link rel="stylesheet" href="node_modules/p/a.css">${page}`,
    "node_modules/p/index.html": page,
    "node_modules/p/a.css": "b { color: red }",
    ".git/index.html": page,
    ".git/a.css": "i { color: red }",
  };

  test.each([
    ["htminl", ["."], [".git", "node_modules"]],
    ["cache-bust", [".", "-r", "--sri"], [".git", "node_modules"]],
    ["channelz", ["--force", "."], [".git"]],
  ])("%s %j leaves %j alone", async (tool, args, spared) => {
    const cwd = tempFolder(project);
    const state = () => spared.map((name) => snapshot(join(cwd, name)));
    const before = state();
    const { status, stderr } = await runTool(tool, args, { cwd });
    expect(status).toBe(0);
    expect(snapshot(cwd)).not.toEqual(project);
    expect(state()).toEqual(before);
    if (tool !== "channelz") expect(stderr).toContain("holds package.json");
  });
});

test.each(["htminl", "cache-bust", "channelz", "checksame"])(
  "%s warns of an --exclude list or negation",
  async (tool) => {
    const warningsOf = async (glob) =>
      (await runTool(tool, ["site", "--exclude", glob], { cwd: tempFolder(INPUT) })).stderr;
    expect(await warningsOf("*.map,*.txt")).toContain("matches only names with a comma");
    expect(await warningsOf("!index.html")).toContain('matches only names that start with "!"');
    expect(await warningsOf("*.{map,txt}")).toBe("");
  },
);

test("checksame points to a forgotten -- and a forgotten *", async () => {
  const cwd = tempFolder(INPUT);
  expect((await runTool("checksame", ["site", "sh", "build"], { cwd })).stderr).toContain("checksame src -- sh");
  const args = ["site", "--cache-dir", "store", "--env", "VITE_", "--", "true"];
  expect((await runTool("checksame", args, { cwd })).stderr).toContain("give 'VITE_*'");
});
