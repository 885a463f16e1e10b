import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tempFolder } from "@tools/core/testing/folder";
import { feedTags } from "../../src/index.ts";

export const CONFIG = "url: https://example.com\ntitle: Notes\ntimezone: UTC\n";

export function post(frontMatter, body = "Text.") {
  return `---\n${frontMatter}\n---\n${body}\n`;
}

/** Runs feed-tags on a new blog with these files. */
export async function build(files, options = {}) {
  const source = tempFolder({ "_config.yml": CONFIG, ...files });
  const read = (path) => readFileSync(join(source, "_site", path), "utf8");
  const items = (folder = "") => JSON.parse(read(join(folder, "feed.json"))).items;
  const again = (others = options) => feedTags(source, others);
  return { ...(await again()), source, read, items, again };
}

/** The feed's item for a post with this body, and the warnings. Its first line is line 4. */
export async function render(body, files = {}, name = "2020-01-02-post.md") {
  const { items, warnings, errors } = await build({ [`_posts/${name}`]: post("title: Post", body), ...files });
  if (errors.length > 0) throw new Error(JSON.stringify(errors));
  const item = items().find(({ title }) => title === "Post");
  return { html: item.content_html, text: item.content_text, summary: item.summary, warnings };
}
