// Records what a release offers and stores: npx tsx packages/example/test/releases/record.ts <its built checkout>
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { TOOLS } from "@tools/core/build/tools";
import { flagsOf, importFrom, shell } from "./checkout.ts";
import { INPUT, libraryCalls, resultKeys, STORING } from "./scenarios.ts";

const checkout = resolve(process.argv[2]);
const commit = execFileSync("git", ["rev-parse", "--short", "HEAD"], { cwd: checkout, encoding: "utf8" }).trim();
const fixtures = fileURLToPath(new URL(`../fixtures/releases/${commit}`, import.meta.url));

async function runOnInput(folder, line, part = "") {
  for (const [path, text] of Object.entries(INPUT).filter(([path]) => path.startsWith(part))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  const { status, stderr } = await shell(checkout, folder, line);
  if (status !== 0) throw new Error(`${line}\n${stderr}`);
}

for (const [name, line] of Object.entries(STORING)) {
  const part = name === "feed-tags" ? "blog" : "site";
  await runOnInput(join(fixtures, name), line, part);
  // The test writes the input again where the command left it as it was.
  if (/^(checksame|feed-tags)/.test(name)) rmSync(join(fixtures, name, part), { recursive: true });
}

const offered = {};
for (const tool of TOOLS) {
  const library = await importFrom(checkout, tool, "dist/index.js");
  const results = {};
  for (const name of Object.keys(libraryCalls("")[tool])) {
    const folder = mkdtempSync(join(tmpdir(), "tools-release-"));
    await runOnInput(folder, STORING["checksame-manifest"]);
    results[name] = resultKeys(await library[name](...libraryCalls(folder)[tool][name]));
    rmSync(folder, { recursive: true });
  }
  const index = readFileSync(join(checkout, "packages", tool, "src/index.ts"), "utf8");
  const names = [...index.matchAll(/\{(.*?)\}/gs)].flatMap(([, list]) => list.match(/\w+(?=\s*(?:,|$))/g));
  const exports = Object.keys(library);
  const types = names.filter((name) => !exports.includes(name));
  offered[tool] = { flags: await flagsOf(checkout, tool), exports, types, results };
}
// One line for each list.
const json = JSON.stringify(offered, null, 2).replace(/\[\n[^\n]*(?:\n +"[^\n]*)*\n +\]/g, (list) =>
  list.replace(/\n */g, " "),
);
writeFileSync(join(fixtures, "interface.json"), `${json}\n`);
