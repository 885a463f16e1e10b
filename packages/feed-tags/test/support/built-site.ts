import { tempFolder } from "@tools/core/testing/folder";
import { readBuiltSite } from "../../src/built-site/site.ts";

/** Reads a built site with these files. */
export async function readSite(files, options = {}) {
  const diagnostics = { errors: [], warnings: [] };
  const folder = tempFolder(files);
  const site = await readBuiltSite(folder, { url: "https://example.com", ...options }, diagnostics);
  return { ...site, ...diagnostics, folder, paths: site?.posts.map(({ path }) => path) ?? [] };
}

export function page(body, head = "", title = "Beans | Notes") {
  return `<!doctype html><html lang="en"><head><title>${title}</title>${head}</head><body>${body}</body></html>`;
}

/** A post in the plainest markup. */
export function article({ title = "Beans", date = "2024-03-09", text = "<p>Text.</p>", head = "", after = "" } = {}) {
  const time = date && `<time datetime="${date}"></time>`;
  const main = `<article><h1>${title}</h1>${time}<div class="post-content">${text}</div>${after}</article>`;
  return page(`<nav><a href="/about/">About</a></nav><main>${main}</main>`, head, `${title} | Notes`);
}

/** The one post of a site that has only this page, with its body. */
export async function readPost(html, options) {
  const site = await readSite({ "posts/beans/index.html": html }, options);
  if (site.errors.length > 0) throw new Error(JSON.stringify(site.errors));
  const [post] = site.posts;
  return { ...post, date: post.date.toRfc3339(), updated: post.updated?.toRfc3339(), body: site.body(post) };
}
