import { tempFolder, writeFiles } from "@tools/core/testing/folder";
import { describe, expect, test } from "vitest";
import { bust, bustFolder, causes, masked } from "./site.ts";

const ASSETS = {
  "a.png": "a",
  "b.png": "b",
  "a.css": "a{}",
  "a.js": "export {}",
  "a.svg": "<svg/>",
  "a.js.map": "{}",
  "img/a.png": "c",
  "café menu.png": "d",
  "it's (1)&2.png": "e",
};

const HOSTS = {
  "index.html": undefined,
  "main.css": '<link rel="stylesheet" href="main.css">',
  "main.js": '<script type="module" src="main.js"></script>',
  "main.svg": '<object data="main.svg"></object>',
  "site.webmanifest": '<link rel="manifest" href="site.webmanifest">',
};

/** Each case is the text as it must come out, with "-#" where a hash goes in. */
function rewrites(file, cases) {
  test.each(cases)("%s", async (expected) => {
    const site = { ...ASSETS, "index.html": HOSTS[file], [file]: expected.replaceAll("-#", "") };
    const { served, warnings } = await bust(site, { siteUrl: "https://example.com" });
    expect(served(file)).toBe(expected);
    expect(warnings).toEqual([]);
  });
}

describe("HTML", () =>
  rewrites("index.html", [
    `<IMG SRC=a-#.png><img src='a-#.png'><img src = " a-#.png " src="b.png">`,
    `<img srcset="a-#.png 1x,b-#.png 2x, data:image/png;base64,a.png 3x, img/a-#.png">`,
    `<link rel=preload as=image imagesrcset="a-#.png 100w, b-#.png 200w"><img srcset="a-#.png, b-#.png 2x">`,
    `<video poster=a-#.png><source src=b-#.png></video><object data=a-#.svg></object><p data=a.css>`,
    `<link href="a-#.css?v=a.css#a.css" rel="Alternate StyleSheet"><link rel="shortcut icon" href=a-#.png>`,
    `<svg><use href="a-#.svg#icon"/><image xlink:href="a-#.png"/><use href="#a.svg"/><path fill="url(a-#.svg#g)"/></svg>`,
    `<p style="background:url(&quot;a-#.png&quot;),url(caf&eacute;\\ menu-#.png)">`,
    `<style>@import "a-#.css";p{background:url(a-#.png)}</style><svg><style>p{fill:url(&#97;-#.svg)}</style></svg>`,
    `<script type=module>import "./a-#.js"; new URL("a-#.png", import.meta.url)</script>`,
    `<script>import("./a-#.js"); load("a.css")</script><script type="text/plain">import "./b.png"</script>`,
    `<script type=importmap>{"imports":{"a":"./a-#.js"},"scopes":{"/x/":{"a":"\\/a-#.js"}}}</script>`,
    `<meta property="og:image" content="https://example.com/a-#.png"><meta name=twitter:image content=/b-#.png>`,
    `<meta name="description" content="a.png"><meta property="og:image:alt" content="a.png">`,
    `<img src="a-#.png"><template><base href="/no/"></template><base href="/img/"><base href="/"><img src="../img/a-#.png">`,
    `<base href="https://cdn.example/"><img src="a.png"><img src="https://example.com/b-#.png">`,
    `<img src="café menu-#.png"><img src="caf%C3%A9%20menu-#.png"><img src="caf&#233 menu-#&period;png">`,
    `<img src="it's (1)&amp;2-#.png"><img src="%61-#%2Epng"><img src="img\\a-#.png"><img src="a-#.p\nng">`,
    `<img data-src=a-#.png data-srcset="a-#.png 1x, b-#.png 2x"><video data-poster=img/a-#.png><p data-src=gone.png>`,
    `<noscript><img src=a-#.png></noscript><template><img src=b-#.png></template><my-image src=a-#.png>`,
    `<img src=a-#.png><!-- <img src=a.png> --><p>a.png &lt;img src=a.png><textarea><img src=a.png></textarea>`,
    `<img src=a-#.png><img src="//cdn.example/a.png"><img src="http://example.com/a.png"><img src=""><img src="{{ a }}">`,
    `<img src="../../a-#.png"><a href="a.png">a.png</a>`,
  ]));

describe("CSS", () =>
  rewrites("main.css", [
    `@import url(a-#.css) print;@import'a-#.css';`,
    `a{b:url( a-#.png ),URL('b-#.png?#iefix'),url(#a.png),url(data:image/png,a.png)}`,
    `a{b:image-set("a-#.png" 1x,url(b-#.png) 2x)}`,
    `a{b:url(caf\\e9 \\ menu-#.png),url("it's (1)&2-#.png")}`,
    `/* url(a.png) */a{content:"a.png";b:url(a-#.png)}`,
    `\ufeff@import "a-#.css";\r\na{}\r\n/*# sourceMappingURL=a.js-#.map */`,
  ]));

describe("JavaScript", () =>
  rewrites("main.js", [
    `import a from "./a-#.js"; export * from '/a-#.js?x'; import "a.js"; import"https://example.com/a-#.js"`,
    'import(/* lazy */ "./a-#.js"); import(`./a-#.js`, {}); import("./b.png" + x); x.import("./a.css")',
    `new URL( /* c */ 'a-#.png' , import.meta.url ); new URL("b.png", base); new URL("./", import.meta.url)`,
    `new URL("a-#.png", import.meta.url,); new URL("b.png", import.meta.url.replace("js", "img"))`,
    `new URL("caf\\u00e9 menu-#.png", import.meta.url); import.meta.resolve("./a-#.js")`,
    `//# sourceMappingURL=gone.map\n1;/*# sourceMappingURL=a.js-#.map */\n//# debugId=1\n/* it's over */`,
    "`\n//# sourceMappingURL=a.js.map\n`",
    `// import "./a.js"\nconst s = 'import "./a.js"', r = /new URL("a.png", import.meta.url)/; import.meta.url`,
    `\ufeffimport "./a-#.js";const é = 1 / 2;"//# sourceMappingURL=b.png"\n//# sourceMappingURL=a.js-#.map\r\n`,
  ]));

describe("SVG", () =>
  rewrites("main.svg", [
    `<?xml version="1.0"?><?xml-stylesheet href="a-#.css"?><svg><title/><image href="a-#.png"/></svg>`,
    `<svg><style> <![CDATA[ a > b { fill: url(a-#.svg#x) } ]]> </style><script xlink:href="a-#.js"/></svg>`,
    `<svg><use href="main-#.svg#self"/><filter><feImage href="a-#.png"/></filter><text>a.png</text></svg>`,
  ]));

describe("a web manifest", () =>
  rewrites("site.webmanifest", [
    `{"name":"a.png","icons":[{"src":"a-#.png"},{"src":"img\\/a-#.png"}],"shortcuts":[{"icons":[{"src":"b-#.png"}]}]}`,
  ]));

test("it.js is not replaced inside audit.json", async () => {
  const page = `<script src="it.js"></script><script>get("audit.json")</script>`;
  const { served, removed } = await bust({ "index.html": page, "it.js": "1", "audit.json": "2" }, { rename: true });
  expect(served("index.html")).toBe(page.replace("it.js", "it-#.js"));
  expect(removed).toEqual(["it.js"]);
});

test("every spelling of a hyperlink follows a file whose original is gone, and leaves a page's link alone", async () => {
  const { folder } = await bust({ "index.html": "<img src=a.png>", "a.png": "" }, { rename: true });
  const links = [
    "a-#.png",
    "./x.html/../a-#.png?x.html",
    "a-#%2Epng#b.html",
    "a-#&period;png",
    "a",
    "a.png/",
    "index.html?a.png",
    "#a.png",
  ];
  const page = links.map((url) => `<a href="${url}"></a><area href="${url}">`).join("");
  writeFiles(folder, { "links.html": page.replaceAll("-#", "") });
  expect((await bustFolder(folder)).served("links.html")).toBe(page);
});

test("a page keeps its encoding", async () => {
  const page = (mark, hash) => `${mark}<p>é\r\n<img src="café menu${hash}.png">`;
  const encodings = {
    "bom.html": (hash) => Buffer.from(page("\ufeff", hash)),
    "le.html": (hash) => Buffer.from(page("\ufeff", hash), "utf16le"),
    "be.html": (hash) => Buffer.from(page("\ufeff", hash), "utf16le").swap16(),
    "latin.html": (hash) => Buffer.from(page("<meta charset=windows-1252>", hash), "latin1"),
  };
  const pages = Object.fromEntries(Object.entries(encodings).map(([name, encode]) => [name, encode("")]));
  const { files, assets, removed } = await bust({ ...ASSETS, ...pages }, { rename: true });
  expect(removed).toEqual(["café menu.png"]);
  const hash = assets["café menu.png"].slice("café menu".length, -".png".length);
  for (const [name, encode] of Object.entries(encodings)) expect(files[name]).toBe(encode(hash).toString("latin1"));
});

test("the second byte of a Shift_JIS character is not a backslash", async () => {
  const bytes = (text) => Buffer.from(text.replaceAll("表", "\x95\\"), "latin1");
  const page = '<meta charset=shift_jis><link rel=stylesheet href=a-#.css><img src="表-#.png">';
  const sheet = '@charset "shift_jis";a{content:"表";b:url(表-#.png)}';
  const site = {
    "index.html": bytes(page.replaceAll("-#", "")),
    "a.css": bytes(sheet.replace("-#", "")),
    "表.png": "",
  };
  const { files, assets } = await bust(site);
  expect(masked(files["index.html"])).toBe(bytes(page).toString("latin1"));
  expect(masked(files[assets["a.css"]])).toBe(bytes(sheet).toString("latin1"));
});

test("with a base, only URLs below it are the site's", async () => {
  const page = `<img src="/blog/a.png"><img src="/b.png"><img src="..%2F..%2Fa.png">`;
  const { served, warnings } = await bust({ ...ASSETS, "index.html": page }, { base: "/blog" });
  expect(served("index.html")).toBe(page.replace("a.png", "a-#.png"));
  expect(causes(warnings)).toEqual(["/b.png lies outside the site", "..%2F..%2Fa.png lies outside the site"]);
});

test("a missing base is said once, a missing source map never, and a subfolder is told of its site", async () => {
  const page = "<img src=/blog/a.png><img src=/blog/b.png><script src=lib.js></script>";
  const { warnings } = await bust({ ...ASSETS, "index.html": page, "lib.js": "//# sourceMappingURL=lib.js.map" });
  expect(warnings).toMatchObject([{ remedy: expect.stringContaining("--base /blog") }]);
  const top = tempFolder({ "a.png": "", "about/index.html": "<img src=/a.png>" });
  expect((await bustFolder(`${top}/about`)).warnings).toMatchObject([
    { remedy: expect.stringContaining(`If ${top} is the top`) },
  ]);
});

test("a reference to nothing is one warning, however many pages have it", async () => {
  const page = `<p>\n<img src="/blog/a.png"><iframe src="docs/"></iframe><link rel="next" href="gone.pdf">`;
  const { warnings, folder } = await bust({ ...ASSETS, "a.html": page, "b.html": page });
  expect(warnings).toEqual([
    {
      file: `${folder}/a.html`,
      line: 2,
      cause: "refers to /blog/a.png, which is not in the site (also in 1 other file)",
      remedy: "If the site is served there, give --base /blog.",
    },
  ]);
});

test.each([
  ["plain markup", "<p>é</p>".repeat(40_000)],
  ["a script", `<script>${"// </p><img src=b.png>\n".repeat(20_000)}</script>`],
  ["a comment", `<!--${"</p><img src=b.png>".repeat(20_000)}-->`],
  ["an attribute", `<p title="${"</p><img src=b.png>".repeat(20_000)}">`],
  ["SVG", `<svg>${"<a></a>".repeat(40_000)}<style>p{fill:url(&#97;-#.svg)}</style></svg>`],
])("a long page is read right across %s", async (_, filler) => {
  const page = `<meta charset=utf-8><base href=img/><img src=a-#.png>${filler.replace("&#97;", "../&#97;")}<img src="../café menu-#.png">`;
  const { served, hashed, warnings } = await bust({ ...ASSETS, "index.html": page.replaceAll("-#", "") });
  expect(served("index.html") === page).toBe(true);
  expect([hashed.includes("b.png"), warnings]).toEqual([false, []]);
});
