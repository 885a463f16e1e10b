// These reach the npm registry, so they run apart from the rest: npm run test:install
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { TOOLS, toolFolder } from "@tools/core/build/tools";
import { tempFolder } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { run } from "@tools/core/testing/run";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { INPUT, MAIN_JOBS } from "./main-jobs.ts";

const { resolve } = createRequire(import.meta.url);
const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));
const rootBin = (name) => join(ROOT, "node_modules/.bin", name);
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

const scratch = mkdtempSync(join(tmpdir(), "tools-install-"));
const tarballOf = (tool) => join(scratch, `${tool}.tgz`);

// A mock registry for our scope, to show that nothing asks it.
const asked = [];
const registry = createServer((request, response) => {
  asked.push(request.url);
  response.writeHead(404).end();
});

/** Runs a command as someone outside this checkout would, and gives its stdout. */
async function outside(command, cwd, extra = {}) {
  const inherited = Object.keys(process.env).filter((name) =>
    /^(npm_(package|lifecycle|config_local)|NODE_PATH)/.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    PATH: process.env.PATH.split(delimiter)
      .filter((folder) => !folder.startsWith(ROOT))
      .join(delimiter),
    NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
    "npm_config_@tools:registry": `http://127.0.0.1:${registry.address().port}`,
    npm_config_prefer_offline: "true",
    npm_config_audit: "false",
    ...extra,
  };
  const { status, stdout, stderr } = await run(command, { cwd, env });
  expect(status, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

const newProject = (files = {}) => tempFolder({ ...INPUT, "package.json": '{ "private": true }', ...files });
const doMainJob = (tool, command, folder, env) =>
  MAIN_JOBS[tool]((...args) => outside([...command, ...args], folder, env), folder);
const localBin = (project, tool) => join(project, "node_modules/.bin", tool);

beforeAll(async () => {
  await new Promise((listening) => registry.listen(0, "127.0.0.1", listening));
  // Without its scripts, since prepack would rebuild the tool while other tests use it.
  const pack = [rootBin("pnpm"), "pack", "--config.ignore-scripts=true", "--out"];
  await Promise.all(TOOLS.map((tool) => outside([...pack, tarballOf(tool)], toolFolder(tool))));
});
afterEach(() => expect(asked).toEqual([]));
afterAll(() => {
  registry.close();
  rmSync(scratch, { recursive: true });
});

describe.each(TOOLS)("the tarball of %s", (tool) => {
  test("works through npx", async () => {
    await doMainJob(tool, ["npx", "--yes", `file:${tarballOf(tool)}`], newProject());
  });

  test("works installed globally, with its man page and credits", async () => {
    const prefix = tempFolder();
    await outside(["npm", "install", "--global", "--prefix", prefix, tarballOf(tool)], prefix);
    await doMainJob(tool, [join(prefix, "bin", tool)], newProject());
    const installed = join(prefix, "lib/node_modules/@tools", tool);
    expect(readFileSync(join(installed, manifestOf(installed).man[0]), "utf8")).toMatch(/^\.TH /);
    expect(readFileSync(join(installed, "dist/CREDITS.md"), "utf8")).toMatch(/## yargs-parser .*Permission to use/s);
    expect(readFileSync(join(installed, "dist/LICENSE"), "utf8")).toContain("MIT License");
  });

  test("works in devDependencies after npm ci, with install scripts off, and passes publint", async () => {
    const project = newProject();
    await outside(["npm", "install", "--save-dev", "--ignore-scripts", tarballOf(tool)], project);
    await outside(["npm", "ci", "--ignore-scripts"], project);
    await doMainJob(tool, [localBin(project, tool)], project);
    await outside([rootBin("publint"), "run", "--strict", tarballOf(tool)], project);
  });
});

describe("all six work when installed by", () => {
  const specifiers = TOOLS.map((tool) => `@tools/${tool}@file:${tarballOf(tool)}`);
  // Yarn has its own default registry, and its own cache, which could hold an older tarball of the same version.
  const npmRegistry = async () => (await outside(["npm", "config", "get", "registry"], scratch)).trim();

  test("Yarn 1", async () => {
    const project = newProject();
    const yarn = [process.execPath, resolve("yarn/bin/yarn.js")];
    const env = { YARN_REGISTRY: await npmRegistry(), YARN_CACHE_FOLDER: tempFolder() };
    await outside([...yarn, "add", "--dev", "--ignore-scripts", ...specifiers], project, env);
    for (const tool of TOOLS) await doMainJob(tool, [localBin(project, tool)], project);
  });

  test("Yarn 4, which runs them from zip files and allows no undeclared dependency", async () => {
    const project = newProject();
    const yarn = [process.execPath, resolve("@yarnpkg/cli-dist/bin/yarn.js")];
    const server = await npmRegistry();
    const env = {
      YARN_NPM_REGISTRY_SERVER: server,
      YARN_UNSAFE_HTTP_WHITELIST: new URL(server).hostname,
      YARN_GLOBAL_FOLDER: tempFolder(),
      YARN_ENABLE_TELEMETRY: "false",
    };
    await outside([...yarn, "add", "--dev", ...specifiers], project, env);
    for (const tool of TOOLS) await doMainJob(tool, [...yarn, "run", tool], project, env);
  });
});

test("checksame works without its optional native package", async () => {
  const project = newProject();
  await outside(["npm", "install", "--omit=optional", tarballOf("checksame")], project);
  expect(existsSync(join(project, "node_modules/@napi-rs/blake-hash"))).toBe(false);
  await doMainJob("checksame", [localBin(project, "checksame")], project);
});

test("each library imports, with types that a strict compiler accepts", async () => {
  const project = newProject({ "use.mts": readFileSync(new URL("../fixtures/use-libraries.mts", import.meta.url)) });
  await outside(["npm", "install", "@types/node@20", ...TOOLS.map(tarballOf)], project);
  await outside([rootBin("tsc"), "--strict", "--module", "nodenext", "--types", "node", "use.mts"], project);
  expect(await outside([process.execPath, "use.mjs"], project)).toBe("Done: 0 errors\n");
});

testWith("zstd")("the packed tools run on Node 24, --zstd included", async () => {
  const project = newProject();
  await outside(["npm", "install", "node@24", ...TOOLS.map(tarballOf)], project);
  const node = localBin(project, "node");
  expect(await outside([node, "--version"], project)).toMatch(/^v24\./);
  const env = { PATH: `${dirname(node)}${delimiter}${process.env.PATH}` };
  for (const tool of TOOLS) await doMainJob(tool, [node, localBin(project, tool)], project, env);
  for (const flags of [["--zstd"], ["--zstd", "--check"]]) {
    await outside([node, localBin(project, "channelz"), "text", ...flags], project);
  }
  expect(await outside(["zstd", "-dc", "text/a.txt.zst"], project)).toBe(INPUT["text/a.txt"]);
});

test("the root manifest, which a git install uses, needs just what the tools need", () => {
  for (const field of ["dependencies", "optionalDependencies", "peerDependencies"]) {
    expect(manifestOf(ROOT)[field], field).toEqual(
      Object.assign({}, ...TOOLS.map((tool) => manifestOf(toolFolder(tool))[field])),
    );
  }
});

testWith("git")(
  "installing the last commit from git gives all six commands",
  async () => {
    const project = newProject();
    await outside(["npm", "install", `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`], project);
    for (const tool of TOOLS) await doMainJob(tool, [localBin(project, tool)], project);
  },
  600_000,
);
