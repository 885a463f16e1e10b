import { expect, onTestFinished, test } from "vitest";
import { Site } from "../../src/verify/server/site.ts";
import { serveFolder } from "../../testing/browser.ts";
import { tempFolder } from "../../testing/folder.ts";

const NAMES = [
  "index.html",
  "about.html",
  "about/data.txt",
  "guide/index.html",
  "café 1.css",
  "a.mjs",
  "a.wasm",
  "a.woff2",
];

test.each([
  ["/blog/", "200 text/html index.html"],
  ["/blog", "302 /blog/"],
  ["/blog/about", "200 text/html about.html"],
  ["/blog/guide?q=1", "302 /blog/guide/?q=1"],
  ["/blog/guide/", "200 text/html guide/index.html"],
  ["/blog/caf%C3%A9%201.css?v=2", "200 text/css café 1.css"],
  ["/blog/a.mjs", "200 text/javascript a.mjs"],
  ["/blog/a.wasm", "200 application/wasm a.wasm"],
  ["/blog/a.woff2", "200 font/woff2 a.woff2"],
  ["/blog/about/", "404 text/plain 404"],
  ["/about.html", "404 text/plain 404"],
  ["/blog/..%2Foutside.txt", "404 text/plain 404"],
])("%s is answered with %s", async (path, expected) => {
  const folder = tempFolder({ "outside.txt": "", ...Object.fromEntries(NAMES.map((name) => [`site/${name}`, name])) });
  const server = await serveFolder(`${folder}/site`, "/blog");
  onTestFinished(server.close);
  const response = await fetch(new URL(server.url).origin + path, { redirect: "manual" });
  const { status, headers } = response;
  expect(`${status} ${headers.get("location") ?? headers.get("content-type")} ${await response.text()}`.trim()).toBe(
    expected,
  );
});

test("a change shows through a link to its file, and the disk is left alone", () => {
  const folder = tempFolder({ "v2/a.html": "", "v2/a.css": "", "b.css": "", latest: { link: "v2" } });
  const bytes = () => Buffer.from("new");
  const files = new Map([
    ["v2/a.html", bytes],
    ["v2/a.css", "removed"],
    ["b-1.css", { copyOf: "b.css" }],
  ]);
  const site = new Site({ folder, files });
  expect(["latest/a.html", "latest/a.css", "b-1.css"].map((path) => site.contentOf(path))).toEqual([
    bytes,
    undefined,
    `${folder}/b.css`,
  ]);
});
