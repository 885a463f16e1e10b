import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { launchChromium, serveFolder, watchFailures } from "@tools/core/testing/browser";
import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { run, runTool } from "@tools/core/testing/run";
import { expect, onTestFinished, test } from "vitest";

const EXAMPLE = fileURLToPath(new URL("..", import.meta.url));
const BLOG = join(EXAMPLE, "blog");
const BOOKMARKLET_POST = "/2026/clear-the-view/";
const CLEAN_RUN = { status: 0, stderr: "" };

const STEPS = {
  "feed-tags": (site) => [BLOG, "-o", site, "--layout", "tag"],
  htminl: (site) => [site],
  "cache-bust": (site) => [site, "--sri"],
  channelz: (site) => [site],
};

async function generate() {
  const site = tempFolder();
  const generated = await run([process.execPath, "--import", "tsx", "src/generate.ts", BLOG, site], { cwd: EXAMPLE });
  expect(generated).toMatchObject(CLEAN_RUN);
  return site;
}

async function finish(site, order = Object.keys(STEPS)) {
  for (const tool of order) expect(await runTool(tool, STEPS[tool](site)), tool).toMatchObject(CLEAN_RUN);
  return site;
}

async function browse(site) {
  const [server, browser] = await Promise.all([serveFolder(site), launchChromium()]);
  onTestFinished(async () => {
    server.close();
    await browser.close();
  });
  const page = await browser.newPage({ viewport: { width: 900, height: 500 } });
  return { page, url: server.url, failures: watchFailures(page) };
}

const pagesOf = (site) => Object.keys(snapshot(site)).filter((path) => path.endsWith(".html"));

/** Opens every page, and follows every link on it that stays in the site. */
async function expectSoundSite(site) {
  const { page, url, failures } = await browse(site);
  const links = new Set();
  for (const path of pagesOf(site)) {
    await page.goto(`${url}/${path}`);
    const hrefs = await page.$$eval("a, link", (elements) => elements.map(({ href }) => href));
    for (const href of hrefs) links.add(href.replace("https://example.com", url));
  }
  const local = [...links].filter((link) => link.startsWith(url));
  expect(local).toContain(`${url}/tags/web-performance/`);
  for (const link of local) expect((await fetch(link)).status, link).toBe(200);
  expect(failures).toEqual([]);
}

test.each([[["feed-tags", "htminl", "cache-bust", "channelz"]], [["feed-tags", "cache-bust", "htminl", "channelz"]]])(
  "%j twice ends in the same bytes, and every copy decodes to its source",
  async (order) => {
    const site = await finish(await generate(), order);
    const files = snapshot(site);
    const copies = Object.keys(files).filter((path) => /\.(br|gz)$/.test(path));
    expect(copies).toEqual(expect.arrayContaining(["index.html.br", "feed.json.gz"]));
    for (const copy of copies) {
      const decode = copy.endsWith(".br") ? brotliDecompressSync : gunzipSync;
      expect(decode(readFileSync(join(site, copy))).toString("latin1"), copy).toBe(files[copy.slice(0, -3)]);
    }
    expect(snapshot(await finish(site, order))).toEqual(files);
  },
);

test("checksame sees a finished site as new, then the same, then changed", async () => {
  const site = await finish(await generate());
  const args = ["-c", "--cache-dir", tempFolder(), site];
  const check = async () => (await runTool("checksame", args)).stdout;
  expect([await check(), await check()]).toEqual(["-1\n", "0\n"]);
  writeFileSync(join(site, "assets/colors.css"), ":root { --paper: white }");
  expect(await check()).toBe("1\n");
});

testWith("chromium")("nothing fails to load, and every link leads somewhere", async () => {
  await expectSoundSite(await finish(await generate()));
});

testWith("chromium", "jekyll")("so too when Jekyll builds the blog", async () => {
  const site = tempFolder();
  const built = await run(["jekyll", "build", "--disable-disk-cache", "-s", BLOG, "-d", site], {
    env: { LANG: "C.UTF-8" },
  });
  expect(built.status, built.stderr).toBe(0);
  await expectSoundSite(await finish(site));
});

testWith("chromium")("every page looks as it did before it was finished", async () => {
  const before = await finish(await generate(), ["feed-tags"]);
  const after = await serveFolder(await finish(await generate()));
  onTestFinished(after.close);
  const { page, url } = await browse(before);
  const picture = async (address) => {
    await page.goto(address);
    return page.screenshot({ fullPage: true });
  };
  for (const path of pagesOf(before)) {
    expect((await picture(`${after.url}/${path}`)).equals(await picture(`${url}/${path}`)), path).toBe(true);
  }
});

testWith("chromium")("the page loads only hashed assets, and refuses one that was tampered with", async () => {
  const site = await finish(await generate());
  const { page, url, failures } = await browse(site);
  const loaded = [];
  page.on("request", (request) => loaded.push(new URL(request.url()).pathname));
  await page.goto(url, { waitUntil: "networkidle" });
  const assets = loaded.filter((path) => path.startsWith("/assets/") && !path.includes("leaf"));
  expect(assets.map((path) => path.replace(/^\/assets\/(\w+)-[0-9a-f]{8}/, "$1")).sort()).toEqual([
    "colors.css",
    "hills.svg",
    "main.js",
    "overlays.js",
    "site.css",
  ]);
  expect(failures).toEqual([]);
  for (const name of ["main", "site"])
    writeFileSync(
      join(
        site,
        assets.find((path) => path.includes(name)),
      ),
      "/* swapped */",
    );
  await page.reload({ waitUntil: "networkidle" });
  for (const name of ["main-", "site-"]) {
    expect(failures).toContainEqual(expect.stringMatching(new RegExp(`'integrity' attribute .*${name}`)));
  }
});

testWith("chromium")("the bookmarklet removes overlays and restores scrolling", async () => {
  const { page, url, failures } = await browse(await finish(await generate()));
  await page.goto(url + BOOKMARKLET_POST);
  await page.click("#spoil");
  expect(await page.locator(".overlay").count()).toBe(2);
  expect(await page.evaluate(() => getComputedStyle(document.documentElement).overflowY)).toBe("hidden");
  await page.click("#bookmarklet");
  await page.waitForFunction(() => document.querySelector(".overlay") === null);
  await page.evaluate(() => scrollTo(0, 0));
  await page.mouse.wheel(0, 100);
  await page.waitForFunction(() => scrollY > 0);
  expect(await page.textContent("h1")).toBe("Clear the view");
  expect(failures).toEqual([]);
});
