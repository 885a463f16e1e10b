import { join } from "node:path";
import { tempFolder } from "@tools/core/testing/folder";
import fc from "fast-check";
import { expect, test } from "vitest";
import { build, post, render } from "./support/blog.ts";

test.each([
  ["a plugin's tag", "{% youtube abc %}", "", 'tag "youtube"'],
  ["a plugin's block", "{% note info %}kept{% endnote %}", "kept", 'tag "note"'],
  ["a plugin's tag inside a block", "{% if true %}{% gist 1 %}kept{% endif %}", "kept", 'tag "gist"'],
  ["a plugin's filter", '{{ "kept" | emojify | upcase }}', "KEPT", 'filter "emojify"'],
  ["post_url to a missing post", "{% post_url 2020-01-01-gone %}", "", "2020-01-01-gone"],
  ["link to a missing page", "{% link gone.md %}", "", "gone.md"],
  ["a missing include", "{% include gone.html a=1 %}", "", "gone.html"],
  ["a tag of the library's that Jekyll lacks", "{% render '_config.yml' %}", "", 'tag "render"'],
  ["a loop over nothing", "{% for %}{% endfor %}", "", "cannot be read"],
  ["an unclosed block", "{% if true %}kept", "kept", "not closed"],
  ["a huge range", "{% for i in (1..999999999) %}{% endfor %}", "", "too long"],
  [
    "loops with too many steps",
    "{% for i in (1..9999) %}{% for j in (1..9999) %}{% endfor %}{% endfor %}",
    "",
    "5,000,000 steps",
  ],
  [
    "text that doubles without end",
    "{% assign s = 'a' %}{% for i in (1..99) %}{% assign s = s | append: s %}{% endfor %}",
    "",
    "too long",
  ],
])("%s gives a warning, and the post still appears", async (_, markup, left, cause) => {
  const { text, warnings } = await render(`Start.\n\n(${markup})`);
  expect(text).toBe(`Start.\n\n(${left})`);
  expect(warnings[0]).toMatchObject({
    file: expect.stringMatching(/post\.md$/),
    line: 6,
    cause: expect.stringContaining(cause),
  });
});

test("a fault in an include names the include, once", async () => {
  const { text, warnings } = await render("{% include a.html %}{% include a.html %}", {
    "_includes/a.html": "x\n{% plugin %}",
  });
  expect(text).toBe("x x");
  expect(warnings).toMatchObject([{ file: expect.stringMatching(/a\.html$/), line: 2 }]);
});

test("an include that includes itself ends", async () => {
  const { text, warnings } = await render("Kept {% include a.html %}", { "_includes/a.html": "{% include a.html %}" });
  expect(text).toBe("Kept");
  expect(warnings).toMatchObject([{ cause: expect.stringContaining("over 50 deep") }]);
});

test("blocks nested past all reason end", async () => {
  const { text, warnings } = await render(`Kept\n\n${"{% if true %}".repeat(5000)}${"{% endif %}".repeat(5000)}`);
  expect(text).toBe("Kept");
  expect(warnings[0].cause).toContain("over 100 deep");
});

test("posts that quote each other end", async () => {
  const quoting = post(
    "",
    "Mine {{ page.previous.content | size }} {{ page.next.excerpt | size }} {{ page.excerpt | size }}",
  );
  const { items, warnings } = await build(
    Object.fromEntries([1, 2, 3, 4, 5].map((day) => [`_posts/2020-01-0${day}-a.md`, quoting])),
  );
  expect(warnings).toEqual([]);
  for (const item of items()) expect(item.content_text).toMatch(/^Mine \d+ \d+ \d+$/);
});

test("no include reaches outside the source", async () => {
  const outside = join(tempFolder({ "private.txt": "PRIVATE" }), "private.txt");
  const climb = `${"../".repeat(12)}${outside.slice(1)}`;
  const tags = [`include ${climb}`, `include_relative ${climb}`, `include ${outside}`, "include linked.txt"];
  const { text, warnings } = await render(tags.map((tag) => `{% ${tag} %}`).join("\n"), {
    "_includes/linked.txt": { link: outside },
  });
  expect(text).toBe("");
  expect(warnings).toHaveLength(4);
});

test("templates see no JavaScript", async () => {
  expect(
    (await render("({{ page.constructor }}{{ page.date.zone.offsetAt }}{{ site.__proto__ }}{{ page.date.format }})"))
      .text,
  ).toBe("()");
});

test("markup that is never closed, and a post that turns Liquid off, stay text", async () => {
  expect((await render("a {% b {{ c")).text).toBe("a {% b {{ c");
  const { items } = await build({ "_posts/2020-01-01-a.md": post("render_with_liquid: false", "{{ a }}") });
  expect(items()[0].content_text).toBe("{{ a }}");
});

test("no body, however garbled, loses its post", async () => {
  const pieces =
    `{{ }} {% %} {%- -%} if endif for endfor in raw endraw highlight endhighlight include link assign case when liquid
    = | : , " ' \\ ( ) .. [ ] page.title site.posts date sort divided_by where_exp {: } {::comment} {:/} {:toc} .a #b $$ * ** _ \` \`\`\`
    <div <div> </div> markdown="1" > <code> </code> <svg> [^a] [^a]: ![ ]( # - 1. --- é 😀 \x08 &#8; &amp; href= srcset=`.split(
      /\s+/,
    );
  const body = fc.array(fc.constantFrom(...pieces, " ", " ", " ", "\n", "\n\n", "    "), {
    maxLength: 60,
    size: "max",
  });
  const bodies = fc.sample(body, { seed: Number(process.env.SEED ?? 1), numRuns: 1500, unbiased: true });
  const files = bodies.map((parts, index) => [
    `_posts/2020-01-01-${index}.md`,
    post("", parts.join(index % 2 ? " " : "")),
  ]);
  const { errors, items, read } = await build(Object.fromEntries(files), { limit: 0 });
  expect(errors).toEqual([]);
  expect(items()).toHaveLength(1500);
  expect(read("feed.xml")).not.toMatch(/[^\P{Cc}\t\n]/u);
});
