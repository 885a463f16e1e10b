import { expect, test } from "vitest";
import { choosePages } from "../../src/verify/choose-pages.ts";
import { Site } from "../../src/verify/server/site.ts";
import { tempFolder } from "../../testing/folder.ts";

const post = (n) => `<link rel=stylesheet href=../../main.css><script>track("post ${n}", ${n})</script>`;
const FILES = {
  ...Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`posts/${n}/index.html`, post(n)])),
  "index.html": "<link rel=stylesheet href=main.css>",
  "posts/map/index.html": `${post(0)}<script src=/map.js></script>`,
  "posts/plain/index.html": "No stylesheet",
  "posts/poem/index.html": `${post(0)}<script>poem.style.whiteSpace = "pre"</script>`,
};

test("the home page and each rare template are chosen before a second post", async () => {
  const chosen = await choosePages(new Site({ folder: tempFolder(FILES) }), Object.keys(FILES), 5);
  expect(chosen.map((path) => path.replace(/\d+/, "N")).sort()).toEqual([
    "index.html",
    ...["N", "map", "plain", "poem"].map((name) => `posts/${name}/index.html`),
  ]);
});

test("the limit is filled, and with the same pages in whatever order they are listed", async () => {
  const site = new Site({ folder: tempFolder(FILES) });
  const chosen = await choosePages(site, Object.keys(FILES), 20);
  expect(new Set(chosen).size).toBe(20);
  expect(await choosePages(site, Object.keys(FILES).reverse(), 20)).toEqual(chosen);
});
