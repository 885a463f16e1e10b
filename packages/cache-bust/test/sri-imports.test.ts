import { createHash } from "node:crypto";
import { launchChromium, openTab } from "@tools/core/testing/browser";
import { writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { expect, test } from "vitest";
import { checkSite } from "../src/index.ts";
import { bust, bustFolder, causes } from "./site.ts";

const allow = (code) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`;
const policy = (sources) => `<meta http-equiv="Content-Security-Policy" content="img-src *;\n${sources}">`;
const mapOf = (html) => JSON.parse(/<script type="?importmap"?>(.*?)<\/script>/.exec(html)[1]);

const ENTRY = "<script type=module src=../js/main.js></script>";
const MAP = '{"imports":{"unused":"../js/unused.js"}}';
const MODULES = {
  "js/main.js": 'import "./a.js"',
  "js/a.js": 'const { word } = await import("./é (1).js?v=1&w"); document.title = word;',
  "js/é (1).js": 'export const word = "first"',
  "js/unused.js": "",
};

const PAGES = {
  "no map": ENTRY,
  "a URL from the root": "<script type=module src=/blog/js/main.js></script>",
  "a base and a preload":
    "<base href=/blog/js/><link rel=modulepreload href=a.js><script type=module src=main.js></script>",
  "an empty map": `<script type=importmap> { } </script>${ENTRY}`,
  "an empty integrity": `<script type=importmap>{"integrity":{}}</script>${ENTRY}`,
  "a policy": policy("default-src 'self'") + ENTRY,
  "a policy in single quotes": `<meta http-equiv=content-security-policy content='script-src &#39;self&#39;'>${ENTRY}`,
  "a policy for a map": `${policy(`script-src 'self' ${allow(MAP)}`)}<script type=importmap>${MAP}</script>${ENTRY}`,
  "a policy with unsafe-inline": `${policy("script-src 'self' 'unsafe-inline'")}<script>ok = 1</script>${ENTRY}`,
};

testWith("chromium")(
  "Chromium runs the modules of each page, also after an edit and a run, but not one that was tampered with",
  async () => {
    const paths = Object.keys(PAGES).map((name) => `pages/${name}.html`);
    const pages = Object.values(PAGES).map((html, at) => [
      paths[at],
      `<meta charset=utf-8><title>blocked</title>${html}`,
    ]);
    const options = { sriImports: true, base: "/blog", rename: true };
    const { folder, warnings } = await bust({ ...MODULES, ...Object.fromEntries(pages) }, options);
    expect(warnings).toEqual([]);
    const browser = await launchChromium();
    const expectTitles = async (title) => {
      const tab = await openTab(browser, { folder, base: "/blog" });
      for (const path of paths) {
        await tab.goto(path);
        await tab.settle();
        expect([path, await tab.page.title()]).toEqual([path, title]);
      }
      expect(await tab.page.evaluate("ok")).toBe(1);
      await tab.close();
    };
    try {
      await expectTitles("first");
      writeFiles(folder, { "js/é (1).js": 'export const word = "second"' });
      const { assets } = await bustFolder(folder, options);
      await expectTitles("second");
      writeFiles(folder, { [assets["js/é (1).js"]]: 'export const word = "tampered"' });
      await expectTitles("blocked");
      expect(causes((await checkSite(folder, { base: "/blog" })).errors)).toEqual([
        expect.stringContaining("integrity value"),
      ]);
    } finally {
      await browser.close();
    }
  },
);

test("a spared module gets no entry, and a page without imports no map", async () => {
  const site = { ...MODULES, "p/a.html": ENTRY, "b.html": "<script src=js/unused.js></script>" };
  const { served } = await bust(site, { sriImports: true, sriExclude: ["é*"] });
  expect(Object.keys(mapOf(served("p/a.html")).integrity)).toEqual(["../js/a-#.js"]);
  expect(served("b.html")).not.toContain("importmap");
});

test.each([
  ["forbids inline scripts", "script-src 'self'", ENTRY, false],
  ["holds the map's hash", `script-src 'self' ${allow("{}")}`, `<script type=importmap>{}</script>${ENTRY}`, false],
  ["allows inline scripts", "script-src 'self' 'unsafe-inline'", ENTRY, true],
])("under a header's policy that %s", async (_, sources, page, isCovered) => {
  const site = { ...MODULES, "p/a.html": page, _headers: `/*\n  Content-Security-Policy: ${sources}\n` };
  const { served, warnings } = await bust(site, { sriImports: true });
  expect(served("p/a.html").includes('"integrity"')).toBe(isCovered);
  expect(causes(warnings)).toEqual(isCovered ? [] : [expect.stringContaining("would block the import map")]);
});
