import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { testWith } from "@tools/core/testing/judges";
import { describe, expect } from "vitest";
import { SERVERS, serve } from "./servers.ts";
import { prose, siteOf } from "./site.ts";

const BROWSER = { "accept-encoding": "gzip, deflate, br, zstd" };
const A_YEAR = "public, max-age=31536000, immutable";

const TYPES = {
  "index.html": /^text\/html/,
  "docs/index.html": /^text\/html/,
  "a b+é%20#.html": /^text\/html/,
  "why?.html": /^text\/html/,
  "site.css": /^text\/css/,
  "app.js": /^(text|application)\/javascript/,
  "module.mjs": /^text\/javascript/,
  "logo.svg": /^image\/svg\+xml/,
  "data.json": /^application\/json/,
  "feed.xml": /^(text|application)\/xml/,
  "app.wasm": /^application\/wasm/,
};

const HASHED = [
  "site-3f2a9c1b.css",
  "img/photo-48151623.png",
  "main.9642dddd64c82054b0ec.js",
  "main.2d9f7617.min.css",
  "_astro/client.DVxemvf8.js",
  "blog/_nuxt/ixgs6Vs3.js",
  "_next/static/chunks/app/[slug]/page-0b584ec3b96d6c49.js",
  "_app/immutable/chunks/BCYlOtA8.js",
];

const NOT_HASHED = [
  "index.html",
  "post-3f2a9c1b.html",
  "post-3f2a9c1b/index.html",
  "OLD-3f2a9c1b.HTM",
  "_astro/index.html",
  "_nuxt/builds/latest.json",
  "_app/version.json",
  "photo-20240131.jpg",
  "status-1752345678901234567.png",
  "assets/jquery-carousel.js",
];

const urlOf = (name) => `/${name.split("/").map(encodeURIComponent).join("/")}`.replace(/index\.html$/, "");

async function compressedSite(names, others = {}) {
  const site = siteOf({ ...Object.fromEntries(names.map((name, index) => [name, prose(3000, index + 1)])), ...others });
  expect((await site.run()).errors).toEqual([]);
  return site;
}

describe.each(Object.entries(SERVERS))("the recipe for %s", (_, server) => {
  const test = testWith(...server.needs);

  test("sends the copy that the client accepts, with its source's type and Vary", async () => {
    const site = await compressedSite(Object.keys(TYPES));
    const request = await serve(server, site.folder);
    for (const [name, type] of Object.entries(TYPES)) {
      for (const [accepted, encoding, ending] of [
        [BROWSER["accept-encoding"], "br", ".br"],
        ["gzip, deflate", "gzip", ".gz"],
        ["br;q=0, gzip;q=0.5", "gzip", ".gz"],
        ["identity", undefined, ""],
      ]) {
        const { status, headers, body } = await request(urlOf(name), { "accept-encoding": accepted });
        expect
          .soft([status, headers["content-encoding"], headers["content-type"], headers.vary], `${name}, ${accepted}`)
          .toEqual([200, encoding, expect.stringMatching(type), expect.stringMatching(/accept-encoding/i)]);
        expect.soft(headers["content-language"]).toBeUndefined();
        expect.soft(body.equals(site.read(name + ending)), `${name}, ${accepted}`).toBe(true);
      }
    }
  });

  test("sends the new content after an edit and a run", async () => {
    const site = await compressedSite(["a.json"]);
    const request = await serve(server, site.folder);
    writeFileSync(site.at("a.json"), "{}");
    await site.run();
    expect((await request("/a.json", BROWSER)).body.toString()).toBe("{}");
  });

  test("sends an archive as a download", async () => {
    const archive = gzipSync(prose(3000));
    const site = await compressedSite(["index.html"], { "data.csv.gz": archive });
    const { headers, body } = await (await serve(server, site.folder))("/data.csv.gz", BROWSER);
    expect(headers["content-encoding"]).toBeUndefined();
    expect(headers["content-type"]).toMatch(/^application\/(gzip|octet-stream)/);
    expect(body).toEqual(archive);
  });

  test("lets hashed names be cached for a year, and nothing else", async () => {
    const request = await serve(server, (await compressedSite([...HASHED, ...NOT_HASHED])).folder);
    for (const name of [...HASHED, ...NOT_HASHED]) {
      const wanted = HASHED.includes(name) ? A_YEAR : "no-cache";
      for (const accepted of [BROWSER, {}]) {
        const { status, headers } = await request(urlOf(name), accepted);
        expect.soft([status, headers["cache-control"]], name).toEqual([200, wanted]);
        const again = await request(urlOf(name), { ...accepted, "if-modified-since": headers["last-modified"] });
        expect.soft([again.status, again.headers["cache-control"]], name).toEqual([304, wanted]);
      }
    }
  });

  test("never lets a 404 be cached, and hides the tools' records", async () => {
    const site = await compressedSite(["index.html"], { ".cache-bust.json": "{}", "blog/.feed-tags.json": "{}" });
    const request = await serve(server, site.folder);
    for (const name of [...HASHED, ".cache-bust.json", ".cache-bust", "blog/.feed-tags.json"]) {
      const { status, headers } = await request(urlOf(name), BROWSER);
      expect.soft([status, headers["cache-control"] ?? "no-cache"], name).toEqual([404, "no-cache"]);
    }
  });

  test("never lets the site's own 404 page be cached either", async () => {
    const site = await compressedSite(["404.html"]);
    const edit = (recipe) => recipe.replace(/\/srv\/site;?\n/, `$&${server.errorPage}\n`);
    const { status, headers, body } = await (await serve(server, site.folder, edit))("/site-3f2a9c1b.css", BROWSER);
    expect([status, headers["cache-control"] ?? "no-cache"]).toEqual([404, "no-cache"]);
    expect(body).toEqual(site.read(headers["content-encoding"] === "br" ? "404.html.br" : "404.html"));
  });

  test("takes the two edits that the page suggests", async () => {
    const names = ["assets/index-Bw_Z5UK2.js", "site.h3f2a9c1b.css", "order-48151623.pdf"];
    const edit = (recipe) =>
      recipe.replace("(_astro|", "(assets|_astro|").replace("[-.]([0-9a-f]{8}", "\\.h([0-9a-f]{8}");
    const request = await serve(server, (await compressedSite(names)).folder, edit);
    const responses = await Promise.all(names.map((name) => request(urlOf(name), BROWSER)));
    expect(responses.map(({ headers }) => headers["cache-control"])).toEqual([A_YEAR, A_YEAR, "no-cache"]);
  });
});

testWith("apache2")("with MultiViews, Apache sends /about as it sends /about.html", async () => {
  const site = await compressedSite(["about.html", "v-3f2a9c1b.2.html"]);
  const request = await serve(SERVERS["Apache with MultiViews"], site.folder);
  for (const name of ["about", "v-3f2a9c1b.2"]) {
    for (const [accepted, encoding, ending] of [
      ["gzip, br", "br", ".br"],
      ["gzip", "gzip", ".gz"],
      ["identity", undefined, ""],
    ]) {
      const { headers, body } = await request(`/${name}`, { "accept-encoding": accepted, "accept-language": "br, en" });
      expect(headers).toMatchObject({ "content-type": "text/html", "cache-control": "no-cache" });
      expect(headers["content-encoding"]).toBe(encoding);
      expect(body.equals(site.read(`${name}.html${ending}`))).toBe(true);
    }
  }
});
