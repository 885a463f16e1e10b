import { createHash } from "node:crypto";
import { compareCaptures, launchChromium, openTab } from "@tools/core/testing/browser";
import { tempFolder } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { expect } from "vitest";
import { bustFolder } from "./site.ts";

const image = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="9"><g id="g"/></svg>`;
const allow = (code) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`;

const MAP = '{"imports":{"store":"./js/store.js"}}';
const MODULE = 'import { seen } from "store"; import "./js/main.js"; document.title = (await seen).join();';
const STYLE = "body{background:url(img/inline.svg)}";

const SITE = {
  "index.html": `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
    <meta http-equiv="Content-Security-Policy" content="script-src 'self' ${allow(MAP)} ${allow(MODULE)}; style-src 'self' ${allow(STYLE)}">
    <script type="importmap">${MAP}</script><link rel="modulepreload" href="js/main.js">
    <link rel="stylesheet" href="/blog/css/main.css"><style>${STYLE}</style><script type="module">${MODULE}</script>
    <img srcset="img/wide.svg 9x, img/caf%C3%A9%20menu.svg 1x"><svg><use href="img/sprite.svg#g"/></svg><p>Text`,
  "css/main.css": '@import "theme.css";',
  "css/theme.css": "p{background:image-set('../img/p.svg' 1x)}",
  "js/store.js": "export let tell; export const seen = new Promise((resolve) => { tell = resolve; });",
  "js/main.js": `import { tell } from "./store.js"; import { even } from "./even.js";
    const reply = new Promise((resolve) => { new Worker(new URL("worker.js", import.meta.url)).onmessage = resolve; });
    Promise.all([import("./lazy.js"), reply]).then(([lazy, { data }]) => tell([even(4), lazy.default, data]));`,
  "js/even.js": 'import { odd } from "./odd.js"; export const even = (n) => n === 0 || odd(n - 1);',
  "js/odd.js": 'import { even } from "./even.js"; export const odd = (n) => n !== 0 && even(n - 1);',
  "js/lazy.js": 'export default "lazy";',
  "js/worker.js": 'postMessage("worker");',
  ...Object.fromEntries(
    ["inline", "wide", "café menu", "sprite", "p"].map((name, at) => [`img/${name}.svg`, image(at + 1)]),
  ),
};

testWith("chromium")("Chromium loads all that it loaded before, under its policy and with integrity", async () => {
  const folder = tempFolder(SITE);
  const browser = await launchChromium();
  const visit = async () => {
    const tab = await openTab(browser, { folder, base: "/blog" });
    await tab.goto("index.html");
    const capture = await tab.capture();
    await expect.poll(() => tab.page.title(), { timeout: 20_000 }).toBe("true,lazy,worker");
    await tab.close();
    return capture;
  };
  try {
    const before = await visit();
    const { removed, warnings } = await bustFolder(folder, { rename: true, sriImports: true, base: "/blog" });
    expect([removed.length, warnings]).toEqual([Object.keys(SITE).length - 1, []]);
    expect(compareCaptures([before], [await visit()])).toEqual([]);
  } finally {
    await browser.close();
  }
});
