import { expect, test } from "vitest";
import { minify, minifyBody } from "./minify.ts";

const SCRIPT = "<script></script>";
const MARKERS = ["<!--$-->", "<!-- -->", "<!--[-->", "<!---->", "<!--lit-part a-->", "<!-- HTML_TAG_START -->"];

test.each(MARKERS)("keeps the text of the child of body that holds %s", async (marker) => {
  const region = `<div> <p>a  b</p> <p>${marker} c  d <!--e--></p> </div>`;
  expect(await minifyBody(`<p> a  b </p> ${region} <p> c  d`, {}, SCRIPT)).toBe(`<p>a b${region}<p>c d`);
});

test.each([
  "<div id=__next> a </div>",
  "<div id=__nuxt> a </div>",
  "<div id=___gatsby> a </div>",
  "<div id=__docusaurus> a </div>",
  "<div ng-server-context=ssg> a </div>",
  "<div q:container=paused> a </div>",
  "<div data-hk=0> a </div>",
  "<div> <p> a </p> <script>__sveltekit_1x = {}</script> </div>",
])("keeps the text of the root %s", async (root) => {
  expect(await minifyBody(`${root} <p> b`, {}, SCRIPT)).toBe(`${root}<p>b`);
});

test.each([
  ["Next", "<script>(self.__next_f=self.__next_f||[]).push([0])</script>"],
  ["React Router", "<script>window.__reactRouterContext = {}</script>"],
  ["Remix", "<script>window.__remixContext = {}</script>"],
  ["TanStack Start", "<script>self.$_TSR={}</script>"],
  ["Waku", "<script>globalThis.__WAKU_HYDRATE__ = true</script>"],
  ["React, by its first child", `<div hidden><!--$--><!--/$--></div>${SCRIPT}`],
])("keeps all the text of a page that %s hydrates whole", async (_, sign) => {
  const body = `${sign}<footer><p>a</p>\n<p>b  c</p> </footer>`;
  expect(await minifyBody(body)).toContain(body);
});

test.each([
  ["no script", ""],
  ["only data", "<script type=application/ld+json>{}</script>"],
])("a page with %s is not hydrated, though its markers stay", async (_, head) => {
  expect(await minifyBody("<div id=__next> <p><!--$-->a  b</p> </div>", {}, head)).toBe(
    "<div id=__next><p><!--$-->a b</div>",
  );
});

test("a blank comment in the head is not React's", async () => {
  expect(await minifyBody("<p> a  b", {}, `<!-- -->${SCRIPT}`)).toBe("<p>a b");
});

test("a fragment may be hydrated by the page that includes it", async () => {
  expect(await minify("<p><!--$-->a  b</p>")).toContain("a  b");
});
