// Stands in for a site generator, so that the example needs no Ruby. Jekyll builds the same blog.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Liquid } from "liquidjs";
import MarkdownIt from "markdown-it";
import { parse } from "yaml";

interface Page {
  layout?: string;
  body: string;
}

const [source, out] = process.argv.slice(2);
if (source === undefined || out === undefined) throw new Error("Usage: generate.ts <source> <out>");

const read = (...path: string[]): string => readFileSync(join(source, ...path), "utf8");

function readPage(...path: string[]): Page {
  const [, frontMatter = "", body = ""] = /^(?:---\n(.*?)\n---\n)?(.*)$/s.exec(read(...path)) ?? [];
  return { ...parse(frontMatter), body };
}

const posts = readdirSync(join(source, "_posts"))
  .sort()
  .reverse()
  .map((name) => {
    const url = `/${name.slice(0, "2026".length)}/${name.slice("2026-01-01-".length, -".md".length)}/`;
    return { ...readPage("_posts", name), date: new Date(name.slice(0, "2026-01-01".length)), url };
  });
const site = { ...parse(read("_config.yml")), posts };
const liquid = new Liquid({ partials: join(source, "_includes"), jekyllInclude: true, timezoneOffset: 0 });
const markdown = new MarkdownIt({ html: true });

function writePage(folder: string, page: Page, convert = (text: string): string => text): void {
  let content = convert(liquid.parseAndRenderSync(page.body, { site, page }));
  for (let name = page.layout; name !== undefined; ) {
    const layout = readPage("_layouts", `${name}.html`);
    content = liquid.parseAndRenderSync(layout.body, { site, page, content });
    name = layout.layout;
  }
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "index.html"), content);
}

rmSync(out, { recursive: true, force: true });
cpSync(join(source, "assets"), join(out, "assets"), { recursive: true });
writePage(out, readPage("index.html"));
for (const post of posts) writePage(join(out, post.url), post, (text) => markdown.render(text));
