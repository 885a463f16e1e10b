import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const WORDS = `the of a to and in is that for it with as on this we be by not are from at or an have but build page site
  feed server cache browser request layout module change reader version network problem simple because before small
  write measure result garden window morning letter travel kitchen river mountain library question answer`.split(/\s+/);

const CONFIG = `url: https://example.com
title: A long-running blog
author: Example Author
timezone: America/New_York
permalink: pretty
plugins: [jekyll-feed, jekyll-archives]
defaults:
  - scope: { path: "", type: posts }
    values: { layout: post }
jekyll-archives:
  enabled: [tags, categories]
  layout: archive
  permalinks: { tag: "/tags/:name/", category: "/categories/:name/" }
`;

const LAYOUTS = {
  default: `<!doctype html><html lang="en"><meta charset="utf-8"><title>{{ page.title | escape }}</title>
<link rel="canonical" href="{{ site.url }}{{ page.url }}">
<header><a href="{{ '/' | relative_url }}">{{ site.title }}</a></header><main>{{ content }}</main></html>`,
  post: `---\nlayout: default\n---\n<article><h1>{{ page.title }}</h1>
<time datetime="{{ page.date | date_to_xmlschema }}">{{ page.date | date: "%-d %B %Y" }}</time>{{ content }}
<footer>{% for tag in page.tags %}<a rel="tag" href="/tags/{{ tag }}/">{{ tag }}</a> {% endfor %}
<a href="/categories/{{ page.category }}/">{{ page.category }}</a></footer></article>`,
  archive: `---\nlayout: default\n---\n<h1>{{ page.title }}</h1><ul>{% for post in page.posts %}
<li><a href="{{ post.url | relative_url }}">{{ post.title }}</a> {{ post.date | date: "%-d %B %Y" }}{% endfor %}</ul>`,
};

/** Park and Miller's generator, so that every run measures the same blog. */
function createRandom(): (below: number) => number {
  let state = 1;
  return (below) => {
    state = (state * 48271) % 2147483647;
    return state % below;
  };
}

/** A blog with posts of about 3 kB, three tags each, and one tag for every ten posts. A few tags are on many posts. */
export function writeBlog(folder: string, posts: number): void {
  const random = createRandom();
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const words = (count: number): string => Array.from({ length: count }, () => WORDS[random(WORDS.length)]).join(" ");
  const paragraph = (): string =>
    `${words(30)}, *${words(2)}* ${words(15)}. It's [${words(2)}](/${words(1)}/) and \`${words(1)}\` ${words(25)}.`;
  const code = (): string => `function ${words(1)}_(a) {\n  return a < ${random(99)};\n}`;
  const extras = [
    () => `- ${words(8)}\n- ${words(8)}\n- ${words(8)}`,
    () => `> ${words(30)}`,
    () => `![${words(3)}]({{ site.baseurl }}/images/${random(999)}.png)`,
    () => `\`\`\`js\n${code()}\n\`\`\``,
    () => `{% highlight js %}\n${code()}\n{% endhighlight %}`,
  ];

  write("_config.yml", CONFIG);
  for (const [name, text] of Object.entries(LAYOUTS)) write(`_layouts/${name}.html`, text);
  for (let index = 0; index < posts; index++) {
    const time = new Date(Date.UTC(2005, 0) + (index / posts) * 6e11).toISOString();
    const tags = Array.from({ length: 3 }, () => `topic-${random(1 + random(posts / 10))}`);
    const head = `title: "${words(6)}"\ndate: ${time.slice(0, 10)} ${time.slice(11, 19)} -0500\ntags: [${tags.join(", ")}]`;
    const sections = [1, 2].flatMap(() => [
      `## ${words(4)}`,
      paragraph(),
      extras[random(extras.length)]?.(),
      paragraph(),
    ]);
    const body = [paragraph(), ...sections, paragraph()].join("\n\n");
    write(
      `_posts/${time.slice(0, 10)}-post-${index}.md`,
      `---\n${head}\ncategory: section-${random(8)}\n---\n\n${body}\n`,
    );
  }
}
