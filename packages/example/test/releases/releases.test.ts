// The two promises: what a release offered is still offered, and what it stored still opens. record.ts makes the fixtures.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { TOOLS, toolFolder } from "@tools/core/build/tools";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { run } from "@tools/core/testing/run";
import { describe, expect, test } from "vitest";
import { flagsOf, importFrom, shell } from "./checkout.ts";
import { INPUT, libraryCalls, resultKeys, STORING } from "./scenarios.ts";

const HERE = join(toolFolder("core"), "../..");
const RELEASES = fileURLToPath(new URL("../fixtures/releases", import.meta.url));

async function succeeds(folder, line) {
  const { status, stdout, stderr } = await shell(HERE, folder, line);
  expect({ status, stderr }, line).toEqual({ status: 0, stderr: "" });
  return stdout;
}

describe.each(readdirSync(RELEASES))("release %s", (release) => {
  const offered = JSON.parse(readFileSync(join(RELEASES, release, "interface.json"), "utf8"));

  /** A copy of what the release stored, over `input`. */
  function stored(name, input = {}) {
    const folder = tempFolder(input);
    cpSync(join(RELEASES, release, name), folder, { recursive: true });
    return folder;
  }

  describe.each(TOOLS)("%s", (tool) => {
    const { flags, exports, results } = offered[tool];

    test("has its commands and flags", async () => {
      const today = await flagsOf(HERE, tool);
      for (const [command, then] of Object.entries(flags)) {
        expect(today[command], command).toEqual(expect.arrayContaining(then));
      }
    });

    test("has its exports", async () => {
      expect(Object.keys(await importFrom(HERE, tool, "dist/index.js"))).toEqual(expect.arrayContaining(exports));
    });

    test.each(Object.keys(results))("%s takes its options, and its result has its keys", async (name) => {
      const folder = tempFolder(INPUT);
      await succeeds(folder, STORING["checksame-manifest"]);
      const result = await (await importFrom(HERE, tool, "dist/index.js"))[name](...libraryCalls(folder)[tool][name]);
      expect(result.errors ?? []).toEqual([]);
      expect(JSON.stringify(result.warnings ?? [])).not.toContain("unknown option");
      expect(resultKeys(result)).toEqual(expect.arrayContaining(results[name]));
    });
  });

  test("its types are exported, to ES modules and to CommonJS", async () => {
    const imports = TOOLS.map((tool, n) => {
      return `import type { ${offered[tool].types.map((type) => `${type} as ${type}${n}`)} } from "@tools/${tool}";`;
    }).join("\n");
    const node_modules = { link: join(toolFolder("example"), "node_modules") };
    const cwd = tempFolder({ "use.mts": imports, "use.cts": imports, node_modules });
    const types = ["--types", "node", "--typeRoots", join(HERE, "node_modules/@types")];
    const tsc = [join(HERE, "node_modules/.bin/tsc"), "--noEmit", "--strict", "--module", "node16", ...types];
    expect(await run([...tsc, "use.mts", "use.cts"], { cwd })).toMatchObject({ status: 0, stdout: "" });
  });

  test.each([
    ["checksame-key", "0\n", "1\n"],
    ["checksame-list", "0\n", "1\n"],
    ["checksame-command", "", "ran\n"],
  ])("%s: its store counts as current until a file changes", async (name, same, changed) => {
    expect(await succeeds(stored(name, INPUT), STORING[name])).toBe(same);
    expect(await succeeds(stored(name, { ...INPUT, "site/main.js": "" }), STORING[name])).toBe(changed);
  });

  test("checksame gives its hash and its manifest, and verifies by that", async () => {
    const folder = stored("checksame-manifest", INPUT);
    const before = snapshot(folder);
    await succeeds(folder, `checksame --verify site.b3 site && ${STORING["checksame-manifest"]}`);
    expect(snapshot(folder)).toEqual(before);
  });

  test("channelz takes its copies as fresh, and makes them again from its cache", async () => {
    const folder = stored("channelz");
    const before = snapshot(folder);
    await succeeds(folder, "channelz site --check");
    for (const copy of ["br", "gz"]) rmSync(join(folder, `site/index.html.${copy}`));
    const { cached, written } = JSON.parse(await succeeds(folder, `${STORING.channelz} --json`));
    expect([cached, written.length]).toEqual([2, 2]);
    expect(snapshot(folder)).toEqual(before);
  });

  test("channelz knows its copies as its own once their source is gone", async () => {
    const folder = stored("channelz");
    await succeeds(folder, "rm site/index.html && channelz site --clean");
    expect(readdirSync(join(folder, "site")).filter((name) => name.startsWith("index"))).toEqual([]);
  });

  test.each(["cache-bust", "cache-bust-renamed"])("%s: its site keeps its names, and follows an edit", async (name) => {
    const folder = stored(name);
    const site = () => ({ ...snapshot(join(folder, "site")), ".cache-bust.json": undefined });
    const before = site();
    await succeeds(folder, STORING[name]);
    expect(site()).toEqual(before);

    writeFileSync(join(folder, "site/dot.svg"), "<svg/>");
    await succeeds(folder, `${STORING[name]} --prune && cache-bust site --check`);
    const copies = (files) => Object.keys(files).filter((path) => /^(site|dot)-/.test(path));
    expect(copies(site())).toHaveLength(2);
    expect(copies(before).filter((path) => path in site())).toEqual([]);
  });

  test("feed-tags knows its files: it replaces them, removes those of a lost tag, and keeps the entry ids", async () => {
    const folder = stored("feed-tags", INPUT);
    const ids = () => readFileSync(join(folder, "public/feed.xml"), "utf8").match(/<id>.*?<\/id>/g);
    const before = ids();
    expect(existsSync(join(folder, "public/tags/dropped/index.html"))).toBe(true);
    await succeeds(folder, `rm blog/_posts/*-two.md && ${STORING["feed-tags"]}`);
    expect(existsSync(join(folder, "public/tags/dropped/index.html"))).toBe(false);
    expect(ids()).toEqual(before.filter((id) => !id.includes("two")));
  });
});
