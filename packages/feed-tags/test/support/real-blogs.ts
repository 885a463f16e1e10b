import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { launchChromium, serveFolder, watchFailures } from "@tools/core/testing/browser";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";
import { expect } from "vitest";

const LONG = `Sow them in *May*, [once](../) the frost is over.

## Depth

![A leaf](/leaf.svg)

\`\`\`js
const depth = 5;
sow(depth < 9);
\`\`\`

- Water them.
- Wait.`;

const LONG_TEXT = "Sow them in May, once the frost is over. Depth const depth = 5; sow(depth < 9); Water them. Wait.";

/** Newest first. One tag has a single post, so its list looks much like a post. */
export const POSTS = [
  {
    slug: "beans",
    title: "Beans & peas",
    date: "2024-03-09T10:30:00Z",
    tags: ["garden", "food"],
    body: LONG,
    text: LONG_TEXT,
  },
  {
    slug: "rain",
    title: "Rain",
    date: "2024-02-01T23:45:00Z",
    tags: ["garden"],
    body: "It rained.",
    text: "It rained.",
  },
  { slug: "untagged", title: "One - or two", date: "2023-12-31T12:00:00Z", tags: [], body: LONG, text: LONG_TEXT },
  { slug: "soup", title: "Soup", date: "2022-06-15T09:00:00Z", tags: ["food", "winter"], body: LONG, text: LONG_TEXT },
];

const LEAF =
  '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="60"><circle cx="30" cy="30" r="30" fill="green"/></svg>';

/** A copy of a generator's blog, with the posts at `pathOf(post)` and a picture in the folder `assets`. */
export function copyBlog(name, pathOf, assets) {
  const folder = tempFolder({ [`${assets}/leaf.svg`]: LEAF });
  cpSync(fileURLToPath(new URL(`../fixtures/blogs/${name}`, import.meta.url)), folder, { recursive: true });
  for (const post of POSTS) {
    const head = `title: ${post.title}\ndate: ${post.date}\ntags: [${post.tags.join(", ")}]`;
    writeFiles(folder, { [pathOf(post)]: `---\n${head}\n---\n${post.body}\n` });
  }
  return folder;
}

export async function feedTagsOn(site, args = [], env = {}) {
  const { status, stdout, stderr } = await runTool(
    "feed-tags",
    ["--site", site, "--site-url", "https://example.com", "--json", ...args],
    { env },
  );
  expect(status, stderr + stdout).toBe(0);
  return JSON.parse(stdout);
}

/**
 * With no flag but the URL, the feed has exactly the posts. `shown` gives what the pages have of a post: its `url`, and
 * its `date` and `tags` where they show less than the source has.
 */
export async function expectPostsFound(site, shown) {
  await feedTagsOn(site, [], { TZ: "Pacific/Auckland" });
  const feed = JSON.parse(readFileSync(join(site, "feed.json"), "utf8"));
  expect(feed.title).toBe("Field Notes");
  const found = feed.items.map((item) => ({
    url: item.url,
    title: item.title,
    date: new Date(item.date_published),
    // Hugo gives each tag a capital.
    tags: (item.tags ?? []).map((tag) => tag.toLowerCase()).sort(),
    text: item.content_text.replace(/\s+/g, " "),
  }));
  const expected = POSTS.map((post) => ({ ...post, ...shown(post) }));
  expect(found).toEqual(
    expected.map(({ url, title, date, tags, text }) => ({
      url,
      title,
      date: new Date(date),
      tags: tags.toSorted(),
      text,
    })),
  );
  expect(feed.items[0].content_html).toContain('src="https://example.com/leaf.svg"');
  expect(feed.items[0].content_html).toContain(`href="${new URL("../", expected[0].url)}"`);

  const before = snapshot(site);
  await feedTagsOn(site, [], { TZ: "America/Los_Angeles" });
  expect(snapshot(site)).toEqual(before);
}

/** What a reader of the open page sees and can follow. It runs in the browser. */
function describePage() {
  const { fontFamily, backgroundColor } = getComputedStyle(document.body);
  return {
    look: { fontFamily, backgroundColor, menu: document.querySelector("body > header").textContent },
    title: document.title,
    // biome-ignore lint/performance/useDomNodeTextContent: only what is visible counts
    text: document.body.innerText,
    overflows: document.documentElement.scrollWidth > innerWidth,
    links: [...document.querySelectorAll("a[href], link[rel=alternate]")].map(({ href }) => href),
    deadAnchors: [...document.querySelectorAll('a[href^="#"]:not([href="#"])')].filter(
      ({ hash }) => !document.getElementById(hash.slice(1)),
    ).length,
  };
}

/**
 * In Chromium, wide and phone-sized, pages like the About page have its look, our list, and no dead link. To look at
 * them, set SCREENSHOTS to a folder.
 */
export async function expectLikePages(site, args, base = "") {
  // The generator may have written tag pages of its own.
  const flags = [...args, "--like", "about/index.html", "--force", "--page-size", "1"];
  await feedTagsOn(site, flags);
  expect((await feedTagsOn(site, flags)).written).toEqual([]);
  const server = await serveFolder(site, base);
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const failures = watchFailures(page);
    const open = async (path) => {
      await page.goto(server.url + path);
      return page.evaluate(describePage);
    };
    for (const width of [1280, 360]) {
      await page.setViewportSize({ width, height: 700 });
      const about = await open("/about/");
      for (const [path, title, listed] of [
        ["/tags/garden/", "garden", "Beans & peas"],
        ["/tags/", "Tags", "winter"],
      ]) {
        const made = await open(path);
        expect(made).toMatchObject({
          look: about.look,
          title: expect.stringMatching(new RegExp(title, "i")),
          overflows: false,
          deadAnchors: 0,
        });
        expect(made.text.toLowerCase()).toContain(listed.toLowerCase());
        expect(made.text).not.toMatch(/All about the gardener|About Me|202[12]/);
        const { origin } = new URL(server.url);
        for (const link of new Set(made.links.map((href) => href.replace("https://example.com", origin)))) {
          if (link.startsWith(origin)) expect((await fetch(link)).status, link).toBe(200);
        }
        if (process.env.SCREENSHOTS) {
          mkdirSync(process.env.SCREENSHOTS, { recursive: true });
          const name = `${expect.getState().currentTestName.split(/\W/)[0]}-${title}-${width}.png`;
          await page.screenshot({ path: join(process.env.SCREENSHOTS, name) });
        }
      }
    }
    expect(failures.filter((failure) => !failure.includes("favicon"))).toEqual([]);
  } finally {
    await browser.close();
    await server.close();
  }
}
