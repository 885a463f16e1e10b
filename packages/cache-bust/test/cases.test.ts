// Small sites, each after a break seen on a real generator or in a public bug report.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compareCaptures, launchChromium, openTab } from "@tools/core/testing/browser";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { afterAll, describe, expect, test } from "vitest";
import { cacheBust, checkSite } from "../src/index.ts";
import { bust, bustFolder, causes, STATE } from "./site.ts";

const FIXTURES = join(import.meta.dirname, "fixtures");
const siteOf = (name) => snapshot(join(FIXTURES, "cases", name));
/** Each site as release d8810c3 left it, by the flags that it was given. */
const OLD_RESULTS = JSON.parse(readFileSync(join(FIXTURES, "d8810c3-results.json"), "utf8"));

/** For each site: what is hashed, and for each file that keeps its name, the file that knows that name. */
const CASES = {
  "link-found-by-name": [["app.js"], { "night.css": "app.js" }],
  "preload-list-keeps-old-names": [[], {}],
  "preloaded-chunk-removed": [["loader.js"], {}],
  "preloaded-data-removed": [[], { "meta/build42.json": "index.html" }],
  "selector-on-file-name": [["s.css"], { "logo.svg": "s.css" }],
  "sibling-name-derived": [["theme.js"], { "main-v1.css": "theme.js" }],
  "sri-blocks-swapped-href": [["theme.js"], { "light.css": "theme.js" }],
  "sri-excluded-file": [["config.js"], {}],
  "sri-imports-unchecked": [["a.css", "a.js", "b.css", "b.js"], {}],
  "sri-php": [[], { "css.php": undefined }],
  "sri-second-host": [[], {}],
  "stylesheet-added-twice": [["page.css", "run.js"], { "base.css": "index.html" }],
  "url-derived-from-src": [[], { "cat.svg": "index.html" }],
  "url-in-custom-property": [["css/s.css"], { "hero.svg": "index.html" }],
};

let browser: ReturnType<typeof launchChromium> | undefined;
afterAll(async () => (await browser)?.close());

/** What Chromium shows, and what the page's scripts log. */
async function visit(folder) {
  browser ??= launchChromium();
  const tab = await openTab(await browser, { folder });
  const logged: string[] = [];
  tab.page.on("console", (message) => message.type() === "log" && logged.push(message.text()));
  try {
    await tab.goto("index.html");
    return { capture: await tab.capture(), logged, text: await tab.page.innerText("body") };
  } finally {
    await tab.close();
  }
}

test("every site has a row", () =>
  expect(readdirSync(join(FIXTURES, "cases")).sort()).toEqual(Object.keys(CASES).sort()));

describe.each(Object.entries(CASES))("%s", (name, [hashed, keptBy]) => {
  test("hashes only what all its users can follow", async () => {
    const run = await bust(siteOf(name), { rename: true, sri: true });
    expect(run.hashed).toEqual(hashed);
    expect(Object.entries(run.keptNames).map(([path, { by }]) => [path, by])).toEqual(Object.entries(keptBy));
    expect(run.removed.filter((path) => !hashed.includes(path))).toEqual([]);
  });

  testWith("chromium")("looks and acts the same in Chromium", async () => {
    const before = await visit(tempFolder(siteOf(name)));
    const after = await visit((await bust(siteOf(name), { rename: true, sri: true })).folder);
    expect(compareCaptures([before.capture], [after.capture])).toEqual([]);
    expect(after.logged).toEqual(before.logged);
  });

  test.each(["--sri", "-r --sri"])("after release d8810c3 with %s, ends as a fresh build does", async (flags) => {
    const options = { rename: flags.startsWith("-r"), sri: true, prune: true };
    const [mended, fresh] = [await bust(OLD_RESULTS[name][flags], options), await bust(siteOf(name), options)];
    expect({ ...mended.files, [STATE]: "" }).toEqual({ ...fresh.files, [STATE]: "" });
  });
});

test("sri-php: a file that the server runs gets no integrity value", async () => {
  expect((await bust(siteOf("sri-php"), { sri: true })).files).toEqual(siteOf("sri-php"));
});

test("sri-second-host: a value on an absolute URL is a warning, and so is a missing --site-url", async () => {
  const { warnings } = await bust(siteOf("sri-second-host"), { sri: true, siteUrl: "https://site.example" });
  expect(causes(warnings)).toEqual([expect.stringContaining("absolute URL")]);
  const [{ remedy }] = (await bust(siteOf("sri-second-host"))).warnings;
  expect(remedy).toContain("--site-url https://site.example.");
});

testWith("chromium")("sri-excluded-file: the flag that the warning names lets a deploy edit the file", async () => {
  const options = { sri: true, exclude: ["config.js"] };
  const { folder, warnings } = await bust(siteOf("sri-excluded-file"), options);
  expect(warnings).toMatchObject([{ remedy: expect.stringContaining("--sri-exclude config.js") }]);
  const spared = await bustFolder(folder, { ...options, sriExclude: ["config.js"] });
  expect([spared.files, spared.warnings]).toEqual([siteOf("sri-excluded-file"), []]);
  writeFiles(folder, { "config.js": 'API="live"' });
  expect((await visit(folder)).text).toBe("live");
});

testWith("chromium")("sri-imports-unchecked: with --sri-imports, an edited module is blocked", async () => {
  const { folder, assets } = await bust(siteOf("sri-imports-unchecked"), { sriImports: true });
  expect((await visit(folder)).text).toBe("first");
  writeFiles(folder, { [assets["b.js"]]: 'export default "edited"' });
  expect((await visit(folder)).text).toBe("");
});

test("url-in-custom-property: the check accepts a URL that resolves only where it is used", async () => {
  const { "hero.svg": _, ...site } = siteOf("url-in-custom-property");
  site["index.html"] = site["index.html"].replace(/<img.*?>/, "");
  expect(await checkSite(tempFolder(site), { jobs: 1 })).toMatchObject({ errors: [], warnings: [] });
});

test("same name in many folders: each file is judged by itself, and stays for the link to it", async () => {
  const posts = Array.from({ length: 500 }, (_, at) => [
    [`p${at}/index.html`, '<a href="cover.svg"><img src="cover.svg"></a>'],
    [`p${at}/cover.svg`, `<svg/>${at}`],
  ]);
  const folder = tempFolder({
    ...Object.fromEntries(posts.flat()),
    "index.html": '<script>show("/p7/cover.svg")</script>',
  });
  const { assets, keptNames, kept, removed } = await cacheBust(folder, { rename: true, dryRun: true, jobs: 1 });
  expect([Object.keys(assets).length, Object.keys(kept).length, removed]).toEqual([499, 499, []]);
  expect(Object.keys(keptNames)).toEqual(["p7/cover.svg"]);
});
