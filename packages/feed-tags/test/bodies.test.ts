import { readFileSync } from "node:fs";
import { attributeValue } from "@tools/core/html/attributes";
import { scanHtml } from "@tools/core/html/scan";
import { END_TAG, START_TAG, TEXT } from "@tools/core/html/token-table";
import { tempFolder } from "@tools/core/testing/folder";
import { decodeHTML } from "entities";
import { expect } from "vitest";
import { feedTags } from "../src/index.ts";
import { post } from "./support/blog.ts";
import { buildWithJekyll, testWithJekyll } from "./support/judges.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8").trimEnd();

const BLOG = {
  "_config.yml": `url: https://example.com
baseurl: /blog
title: Notes
timezone: Europe/Berlin
time: 2024-01-01
collections: { guides: { output: true } }`,
  "_posts/2019-05-06-first.md": post("tags: [ruby, web]\ncategory: news", "The [start][a].\n\nMore.\n\n[a]: /a"),
  "_posts/2020/2020-1-2-second.md": post("tags: ruby"),
  "_posts/part.txt": "Beside {{ page.slug }}",
  "_guides/setup.md": post("title: Setup"),
  "_data/people.yml": "[{name: Al, age: 30, pets: [cat]}, {name: Bo, age: 4}, {name: Cy}]",
  "_data/nested/menu.json": '{"home": "Start"}',
  "_data/prices.csv": 'item,price\ntea,1\n"a, ""b""",2\n',
  "_includes/note.html": "[{{ include.text }},{{ include.other }},{{ include.who }}]",
  "_includes/outer.html": '{% include note.html %}{% assign leaked = "out" %}',
  "_layouts/dump.html": "{{ page.posts | map: 'content' | jsonify }}",
  "about.md": post("title: About"),
  "docs/index.html": post("title: Docs"),
  "img/a b.png": "",
};

/** Each body with the HTML that Jekyll makes of it, and with ours. */
async function renderBoth(bodies, ending) {
  const cases = bodies.map((body, index) => [
    `_posts/2021-07-01-${100 + index}.${ending}`,
    post(`title: Case ${index}\ntags: [x, y]\ndate: 2021-07-01 23:30`, body),
  ]);
  const source = tempFolder({ ...BLOG, ...Object.fromEntries(cases) });
  const [posts] = await buildWithJekyll([source]);
  const { errors, warnings } = await feedTags(source, { layout: "dump", noFeeds: true });
  expect([...errors, ...warnings]).toEqual([]);
  const ours = JSON.parse(readFileSync(`${source}/_site/tags/x/index.html`, "utf8")).reverse();
  const theirs = posts.filter(({ tags }) => tags.includes("x")).reverse();
  return bodies.map((body, index) => ({ body, ours: ours[index], theirs: theirs[index].content }));
}

testWithJekyll("Liquid gives what it gives in Jekyll", async () => {
  for (const { body, ours, theirs } of await renderBoth(fixture("liquid.txt").split("\n"), "html")) {
    expect.soft(ours, body).toBe(theirs);
  }
});

/** What a reader gets from the HTML: not the wrappers and colours of code, nor the layout of the markup. */
function outline(html) {
  const source = html.replace(/<div class="[^"]*highlighter-rouge"><div class="highlight">(.*?)<\/div><\/div>/gs, "$1");
  const parts = [];
  const tokens = scanHtml(source);
  for (let token = 0; token < tokens.count; token++) {
    const kind = tokens.kind[token];
    if (kind === TEXT) parts.push(decodeHTML(tokens.textOf(token)));
    if ((kind !== START_TAG && kind !== END_TAG) || tokens.nameOf(token) === "span") continue;
    if (kind === END_TAG) {
      parts.push(`</${tokens.nameOf(token)}>`);
      continue;
    }
    const tag = tokens.startTag(token);
    const names = tag.attributes
      .map(({ name }) => name)
      .filter((name) => !/^(?:role|rel|disabled|checked)$/.test(name));
    const pairs = names.sort().map((name) => `${name}=${attributeValue(source, tag, name)}`);
    parts.push(
      `<${[tag.name, ...pairs.filter((pair) => !/^class=(?:lang|high|task-list$)|^id=markdown-toc-/.test(pair))].join(" ")}>`,
    );
  }
  return parts
    .join("")
    .replace(/\s+/g, " ")
    .replace(/ ?(<\/?(?:p|[uod]l|li|d[dt]|div|h\d|t\w+|pre|figure|blockquote|details|summary)\b[^>]*>) ?/g, "$1");
}

testWithJekyll("Markdown gives the page that kramdown gives", async () => {
  for (const { body, ours, theirs } of await renderBoth(fixture("markdown.txt").split("\n=====\n"), "md")) {
    expect.soft(outline(ours), body).toBe(outline(theirs));
  }
});
