import { join } from "node:path";
import { testWith } from "@tools/core/testing/judges";
import { output } from "../support/judges.ts";
import { copyBlog, expectLikePages, expectPostsFound } from "../support/real-blogs.ts";

const TIMEOUT = 300_000;

async function buildWithNpm(name, postsFolder, built) {
  const cwd = copyBlog(name, ({ slug }) => `${postsFolder}/${slug}.md`, "public");
  const env = {
    ASTRO_TELEMETRY_DISABLED: "1",
    NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
    NODE_ENV: undefined,
  };
  await output(["npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline"], { cwd, env });
  await output(["npm", "run", "build"], { cwd, env });
  return join(cwd, built);
}

const urlOf = (slug) => `https://example.com/blog/${slug}/`;

testWith("chromium")(
  "Eleventy with the markup of its base blog",
  async () => {
    const site = await buildWithNpm("eleventy", "content/blog", "_site");
    // Its pages have the day, and not the time.
    await expectPostsFound(site, ({ slug, date }) => ({ url: urlOf(slug), date: date.slice(0, 10) }));
    await expectLikePages(site, []);
  },
  TIMEOUT,
);

testWith("chromium")(
  "Astro with the markup of its blog template",
  async () => {
    const site = await buildWithNpm("astro", "src/content/blog", "dist");
    await expectPostsFound(site, ({ slug }) => ({ url: urlOf(slug) }));
    await expectLikePages(site, []);
  },
  TIMEOUT,
);
