import fc from "fast-check";

const pick = (...choices) => fc.constantFrom(...choices);
const maybe = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary);
const seldom = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 5 }, arbitrary);
const two = (number) => String(number).padStart(2, "0");

const MONTHS = "January February March April May June July August September October November December".split(" ");
export const ZONES = [
  "UTC",
  "America/New_York",
  "Asia/Shanghai",
  "Europe/Berlin",
  "Australia/Lord_Howe",
  "Asia/Kolkata",
];

/** The ends of years and the days on which clocks change are where a URL goes wrong. */
const day = fc.oneof(
  fc.tuple(fc.integer({ min: 1999, max: 2023 }), fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 28 })),
  pick([2020, 12, 31], [2021, 1, 1], [2020, 3, 8], [2020, 11, 1], [2020, 3, 29], [2020, 10, 25]),
);
const dayText = fc.tuple(day, fc.nat(13)).map(([[y, m, d], form]) => {
  const month = MONTHS[m - 1];
  const spellings = [
    ...[`${y}-${m}-${d}`, `${y}/${two(m)}/${two(d)}`, `${y}.${m}.${d}`, `${two(d)}-${two(m)}-${y}`, `${d}/${m}/${y}`],
    ...[`${month} ${d}, ${y}`, `${d} ${month.slice(0, 3)} ${y}`, `Mon, ${month.slice(0, 3)}. ${d}th ${y}`],
  ];
  return spellings[form] ?? `${y}-${two(m)}-${two(d)}`;
});
const clock = fc.tuple(pick(0, 1, 2, 9, 12, 23), fc.nat(59), fc.nat(6)).map(([h, m, form]) => {
  const spellings = [
    `${h}:${two(m)}`,
    `${h % 12 || 12}:${two(m)} PM`,
    `${h % 12 || 12}am`,
    `${two(h)}:${two(m)}:07.250`,
  ];
  return spellings[form] ?? `${two(h)}:${two(m)}:59`;
});
const offset = pick(
  "Z",
  " UTC",
  " +0800",
  " -05:00",
  "+05:30",
  " -0330",
  " +8",
  " +800",
  " -07",
  " PST",
  " CEST",
  " GMT+8",
);
export const dateText = fc
  .tuple(dayText, maybe(fc.tuple(pick(" ", " ", "T", "  "), clock, maybe(offset))))
  .map(([date, time]) => date + (time?.join("") ?? ""));
const date = fc.tuple(dateText, pick("", "", '"')).map(([text, quote]) => quote + text + quote);

const TEMPLATES = [
  "/:year/:month/:title/",
  "/blog/:categories/:slug",
  ":year/:i_month/:i_day/:name.htm",
  "/:short_year/:short_month/:long_month/:hour:minute:second-:title:output_ext",
  "/:w_year/:week/:w_day/:short_day/:long_day/:y_day/:title.html",
  "/:collection/:path/",
  "/:slugified_categories/:year_:month/:title/index.html",
];
const word = pick("News", "news", "C#", "中文", "Ünï", "a.b", "R&D", "2020", "1.0", "ΟΔΟΣ", "x,", "什么？", "50%");
const words = fc.array(word, { minLength: 1, maxLength: 3 });
const terms = fc.oneof(
  words.map((list) => `${list.join(" ")} more`),
  words.map((list) => `[${list.map((one) => one.replace(",", "")).join(", ")}, Two Words]`),
  words.map((list) => list.map((one) => `\n  - ${one}`).join("")),
  pick("", "[]"),
);

const mapping = (fields) =>
  Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}: ${value}\n`)
    .join("");

const frontMatter = fc.record({
  title: maybe(
    pick(
      "Plain",
      '"Quoted: <b> & co"',
      "1.10",
      "2019",
      "yes",
      "no",
      "''",
      "",
      "! 'Tagged'",
      '"Runs\non"',
      "2020-1-5",
      "12:30",
    ),
  ),
  date: maybe(date),
  slug: seldom(pick("Own Slug", "另一个，名字", "a/b", "v1.2.")),
  permalink: seldom(pick("/fixed/:title", "/关于/:name/", "no slash/:title.php", "/../up/:title/", "/a%20b/:title/")),
  category: seldom(fc.oneof(word, pick("Two Words", "[One, Two]"))),
  categories: maybe(terms),
  tag: seldom(pick("one tag", "[a, b]", "404")),
  tags: maybe(terms),
  published: seldom(pick("false", "true", "", '"false"')),
  draft: seldom(pick("true", "false")),
});

const postFile = fc.record({
  folder: pick(
    "_posts",
    "_posts",
    "_posts/2020",
    "Blog/_posts",
    "a/B c/_posts/deep",
    "_posts/_old",
    "_hidden/_posts",
    "skipped/_posts",
  ),
  day: fc.tuple(day, fc.boolean()).map(([[y, m, d], short]) => (short ? `${y}-${m}-${d}` : `${y}-${two(m)}-${two(d)}`)),
  name: pick(
    "hello-world",
    "Mixed_CASE name",
    "你好，世界（一）",
    "c++-&-c#",
    "what?-50%",
    "v1.2..",
    "-élan--ß",
    "ｆｕｌｌ",
    "it's-[x]",
  ),
  ending: pick(".md", ".md", ".markdown", ".html", ".MD", ".txt", ".md~"),
  head: fc.oneof(
    {
      arbitrary: fc
        .tuple(frontMatter, pick("---", "--- ", "..."))
        .map(([keys, end]) => `---\n${mapping(keys)}${end}\n`),
      weight: 9,
    },
    pick("", "---\n---\n"),
  ),
  lineEnd: pick("\n", "\n", "\r\n"),
});

const scope = fc.record({
  path: maybe(pick('""', "_posts", "_posts/20", "Blog", "a/*/_posts", '"*/_posts"', "content/_posts")),
  type: maybe(pick("posts", "posts", "pages")),
});
const defaults = fc.array(
  fc.record({
    scope,
    values: fc.record({
      permalink: maybe(pick(...TEMPLATES).map(JSON.stringify)),
      categories: seldom(pick("from defaults", "[Base]")),
      category: seldom(pick("Single")),
      tags: seldom(pick("[usual]")),
      title: seldom(pick("By default")),
    }),
  }),
  { maxLength: 3 },
);
const flow = (fields) => `{ ${mapping(fields).trim().replaceAll("\n", ", ")} }`;

const defaultSet = ({ scope, values }) => `{ scope: ${flow(scope)}, values: ${flow(values)} }`;
/** Defaults that reached jekyll-feed's own page would move or filter it. */
const FEED_SCOPE = "{ scope: { path: feed.xml }, values: { tags: false, category: false, permalink: /feed.xml } }";

const config = fc.record({
  url: pick("https://example.com", "http://Example.COM:80", "https://example.com/in/folder", "https://example.com/"),
  baseurl: maybe(pick("/blog", "blog/", '""', "/")),
  timezone: maybe(pick(...ZONES, "UTC+8", "Asia/Beijing")),
  permalink: maybe(pick("date", "pretty", "ordinal", "weekdate", "none", ...TEMPLATES).map(JSON.stringify)),
  collections: seldom(pick(...TEMPLATES).map((template) => `{ posts: { permalink: "${template}" } }`)),
  collections_dir: seldom(pick("content")),
  exclude: maybe(pick("[skipped]", '["*.txt", content/skipped/]', "[_posts/2020/]")),
  include: seldom(pick("[_hidden]")),
  time: seldom(pick("2020-06-01 12:00:00 +0200")),
  unpublished: seldom(pick("true")),
  defaults: defaults.map((sets) => `[${[FEED_SCOPE, ...sets.map(defaultSet)]}]`),
  feed: fc.constant("{ posts_limit: 1000 }"),
});

/** The files of a blog. */
export const generatedBlog = fc
  .tuple(config, fc.array(postFile, { minLength: 25, maxLength: 25 }))
  .map(([settings, posts]) => {
    const files = posts.map(({ folder, day, name, ending, head, lineEnd }, index) => [
      `${settings.collections_dir ?? "."}/${folder}/${day}-${index}${name}${ending}`,
      `${head}Text.\n`.replaceAll("\n", lineEnd),
    ]);
    return { "_config.yml": mapping(settings), ...Object.fromEntries(files) };
  });
