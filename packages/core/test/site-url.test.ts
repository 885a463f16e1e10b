import { resolve } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isWithin } from "../src/paths.ts";
import { SiteUrls } from "../src/site-url.ts";

const blog = new SiteUrls({ siteUrl: "https://example.com/blog" });

function follow(urls, url, baseHref?) {
  const destination = urls.resolve(url, urls.baseOf("a b/page#1.html", baseHref));
  return destination.kind === "local" ? destination.path : `(${destination.kind})`;
}

test.each([
  ["x.css?v=1#top", "a b/x.css"],
  [" ../caf%C3%A9%20menu.png\n", "café menu.png"],
  ["100%.png", "a b/100%.png"],
  ["..\\img//x.png", "img/x.png"],
  ["#top", "a b/page#1.html"],
  ["/blog", ""],
  ["/blog/docs/", "docs/"],
  ["//EXAMPLE.com:443/blog/x.css", "x.css"],
  ["/x.css", "(outside)"],
  ["/blogger/x.css", "(outside)"],
  ["%2e%2e/%2E%2E/x.css", "(outside)"],
  ["..%2f..%2fx.css", "(outside)"],
  ["x%00.css", "(outside)"],
  ["http://example.com/blog/x.css", "(remote)"],
  ["blob:https://example.com/blog/x", "(remote)"],
  ["data:text/css,a", "(remote)"],
  ["http://", "(remote)"],
])("%j leads to %j", (url, path) => {
  expect(follow(blog, url)).toBe(path);
});

test("a base element moves relative URLs, perhaps to another origin", () => {
  expect(follow(blog, "x.css", "/blog/theme/")).toBe("theme/x.css");
  expect(follow(blog, "/blog/x.css", "https://cdn.example/")).toBe("(remote)");
  expect(follow(blog, "x.css", "javascript:0")).toBe("a b/x.css");
});

test("an address that makes no sense is bad usage", () => {
  expect(() => new SiteUrls({ siteUrl: "example.com" })).toThrow("not the address of a site");
  expect(() => new SiteUrls({ base: "https://example.com/blog" })).toThrow("not a base path");
  expect(() => new SiteUrls({ base: "/../x" })).toThrow("not a base path");
});

test("no URL leaves the folder", () => {
  const urls = new SiteUrls();
  const piece = fc.constantFrom("..", ".", "/", "//", "\\", "%2e", "%2f", "%5c", "%252e", "\t", "a", "?");
  const site = resolve("site");
  const stays = (pieces) => isWithin(site, resolve(site, follow(urls, pieces.join(""))));
  fc.assert(fc.property(fc.array(piece, { maxLength: 12 }), stays), { seed: 1, numRuns: 2000 });
});

test("one URL leads to a different file from each folder, and a bare query from each page", () => {
  const urls = new SiteUrls();
  const from = (page, url) => urls.resolve(url, urls.baseOf(page)).path;
  expect(["a/1.html", "a/2.html", "b/1.html"].flatMap((page) => [from(page, "x.css"), from(page, "?q")])).toEqual(
    "a/x.css a/1.html a/x.css a/2.html b/x.css b/1.html".split(" "),
  );
});
