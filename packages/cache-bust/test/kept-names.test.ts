// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these strings are the scripts of test sites
import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { describe, expect, test } from "vitest";
import { cacheBust, checkSite } from "../src/index.ts";
import { findFingerprinted } from "../src/site/fingerprints.ts";
import { bust, bustFolder, causes, STATE } from "./site.ts";

const IMAGES = { "img/sun.svg": "1", "img/moon.svg": "2", "other/sun.svg": "3", "photo.png": "4" };
const PAGE = "<img src=img/sun.svg><img src=other/sun.svg><img src=photo.png>";
const [SUN, BOTH_SUNS] = [["img/sun.svg"], ["img/sun.svg", "other/sun.svg"]];

async function keptWith(markup, files = {}) {
  const { keptNames, removed } = await bust({ ...IMAGES, "index.html": PAGE + markup, ...files }, { rename: true });
  expect(removed.filter((path) => path in keptNames)).toEqual([]);
  return Object.keys(keptNames);
}

test.each([
  ["a path", 'show("/img/sun.svg")', SUN],
  ["a path below a base", 'show("/blog/img/sun.svg?v=2")', SUN],
  ["a relative path", 'show("../img/sun.svg")', SUN],
  ["a name with no folder", 'show(folder + "sun.svg")', BOTH_SUNS],
  ["escapes", 'show("img\\u002fs\\x75n%2Esvg")', SUN],
  ["markup in a template", "element.innerHTML = `\n<img src='img/sun.svg' alt='${alt}'>`", SUN],
  ["a regular expression", "/sun\\.svg$/.test(url)", BOTH_SUNS],
  ["a template with a hole", "show(`/img/${mode}.svg`)", SUN],
  ["a concatenation", `html = '<img src="img/' + (dark ? a : b) + '.svg">'`, SUN],
  ["a compiled template", 'show("/img/".concat(mode, ".svg"))', SUN],
  ["a name and its extension apart", 'const modes = ["photo", "x"]; show(modes[at] + ".png")', ["photo.png"]],
  ["a replacement that leads to another file", 'image.src = image.src.replace("sun", "moon")', SUN],
  ["a replacement by regular expression", 'url.replace(/\\bimg(.sun)/, "other$1")', BOTH_SUNS],
  ["a selector on part of the name", `document.querySelector('img[src$="to.png"]')`, ["photo.png"]],
  ["a regular expression for its own tag", "/photo(-\\w{1,3})?\\.(min\\.)?png$/.exec(src)", ["photo.png"]],
  ["a test on part of the name", 'src.indexOf("/photo.")', ["photo.png"]],
  ["a regular expression for all files", "/^.*image|[a-z]{5}\\.png$/.test(src)", []],
  ["comments", '// "img/sun.svg"\n/* photo.png */ show(1 / 2) // it\'s "photo.png"', []],
  ["properties", "sun.svg(); photo.png = 1", []],
  ["longer names", 'show("midsun.svg", "photo.png.txt", "photo.pngx")', []],
  ["another folder", 'show("/elsewhere/sun.svg")', []],
  ["an extension alone", 'show(name + ".png"); document.querySelector("[src$=\'.svg\']")', []],
  ["a replacement that leads nowhere", 'text.replace("sun", "star")', []],
])("a script with %s", async (_, code, kept) => {
  expect(await keptWith("<script src=app.js></script>", { "app.js": code })).toEqual(kept);
  expect(await keptWith(`<script>${code}</script>`)).toEqual(kept);
});

test.each([
  ["a handler", `<p onclick="show(&quot;photo.png&quot;)">`, ["photo.png"]],
  ["a javascript: URL", `<a href="javascript:show('photo.png')">`, ["photo.png"]],
  ["a data block", '<script type=application/json>{"image":"\\/photo.png"}</script>', ["photo.png"]],
  [
    "structured data with a relative URL",
    '<script type=application/ld+json>{"image":"/photo.png"}</script>',
    ["photo.png"],
  ],
  ["a template for a script", "<script type=text/x-template><img src=photo.png></script>", ["photo.png"]],
  ["an attribute of its own", "<p data-background=photo.png>", ["photo.png"]],
  ["a lazy image whose folder a script adds", "<img data-src=sun.svg>", BOTH_SUNS],
  [
    "a policy that allows a URL",
    `<meta http-equiv=Content-Security-Policy content="img-src https://a.example/photo.png">`,
    ["photo.png"],
  ],
  ["a style that says where it came from", "<style data-src=photo.png></style>", ["photo.png"]],
  ["a srcdoc", `<iframe srcdoc="<img src=photo.png>"></iframe>`, ["photo.png"]],
  ["a selector on the whole URL", '<style>[src="img/sun.svg"]{}</style>', BOTH_SUNS],
  ["a selector across the place of the hash", '<style>[src*="photo." i]{}</style>', ["photo.png"]],
  [
    "selectors that a hash does not change",
    '<style>[src*=photo],[src^="img/"],[src$="#dark"]{} /* [src$="photo.png"] */</style>',
    [],
  ],
  ["prose and labels", "<p title=photo.png>photo.png<!-- photo.png --><img alt=photo.png>", []],
  [
    "structured data on another host",
    '<script type=application/ld+json>{"image":"https://a.example/photo.png"}</script>',
    [],
  ],
])("a page with %s", async (_, markup, kept) => expect(await keptWith(markup)).toEqual(kept));

test.each([
  ["JSON that a script names", '<script>fetch("data.json")</script>', "data.json", true],
  ["a host's rules", "", "_headers", true],
  ["JSON that nothing names", "", "data.json", false],
  ["a script that another names", '<script>load("late.js")</script>', "late.js", true],
  ["a script that nothing loads", "<script>start()</script>", "gulpfile.js", false],
  ["a chunk", '<script>const s = document.createElement("script"); s.src = urlOf(7)</script>', "7.js", true],
  [
    "a script beside an analytics snippet",
    '<script>const s = document.createElement("script"); s.src = "https://a.example/" + id</script>',
    "7.js",
    false,
  ],
])("a name in %s", async (_, markup, file, counts) => {
  expect(await keptWith(markup, { [file]: '["photo.png"]' })).toEqual(counts ? ["photo.png"] : []);
});

test("a comment in a host's rules names nothing", async () => {
  expect(await keptWith("", { ".htaccess": "  # photo.png\nRedirect /old.svg /img/sun.svg" })).toEqual(SUN);
});

test("a large script of plain data gives the same names as a small one", async () => {
  for (const filler of ["", '"word",'.repeat(20_000)]) {
    const files = (after) => ({ "index.js": `Search.setIndex([${filler}"img\\/sun.svg"]);${after}` });
    expect(await keptWith("<script src=index.js></script>", files(""))).toEqual(BOTH_SUNS);
    expect(await keptWith("<script src=index.js></script>", files("// photo.png"))).toEqual(BOTH_SUNS);
  }
});

test("a file that keeps its name is still rewritten, unless a script holds its integrity value", async () => {
  const site = (more) => ({
    "index.html": `<link rel=stylesheet href=a.css><script>use("a.css", "${more}")</script>`,
    "a.css": "a{b:url(b.png)}",
    "b.png": "",
  });
  expect((await bust(site(""))).served("a.css")).toBe("a{b:url(b-#.png)}");
  expect((await bust(site(`sha256-${"A".repeat(43)}=`))).served("a.css")).toBe("a{b:url(b.png)}");
});

test("a stylesheet that only a script loads is not edited, so what it uses keeps its name", async () => {
  const files = { "dark.css": "a{b:url(photo.png)}" };
  expect(await keptWith('<script>theme("dark.css")</script>', files)).toEqual(["photo.png"]);
  const swapped = "<link rel=stylesheet id=theme href=light.css><script>theme.href = next</script>";
  expect(await keptWith(swapped, { ...files, "light.css": "" })).toEqual(["light.css", "photo.png"]);
});

test.each([
  ["id, as a string", "<script id=app src=a.js></script>", 'document.getElementById("app")', ["a.js"]],
  ["id, in a selector", "<script id=app src=a.js></script>", '$("head script#app")', ["a.js"]],
  ["class", "<script class='x app' src=a.js></script>", 'document.querySelector(".app")', ["a.js"]],
  ["id only in a comment or a longer word", "<script id=app src=a.js></script>", '"apple" // "app"', []],
  ["image, to hide it", "<img id=app src=a.png>", 'document.getElementById("app").hidden = true', []],
  ["image, to make a URL", "<img id=app src=a.png>", "app.src = app.src.replace(from, to)", ["a.png"]],
])("an element that a script finds: %s", async (_, markup, code, kept) => {
  expect(await keptWith(`${markup}<script>${code}</script>`, { "a.js": "", "a.png": "" })).toEqual(kept);
});

test("a file whose twin has no reference keeps its name", async () => {
  expect(await keptWith("", { "photo@2x.png": "" })).toEqual(["photo.png"]);
  expect(await keptWith("<img srcset='photo@2x.png 2x'>", { "photo@2x.png": "" })).toEqual([]);
  const script = { "app.js": 'fetch(document.currentScript.src.slice(0, -2) + "wasm")' };
  expect(await keptWith("<script src=app.js></script>", { ...script, "app.wasm": "" })).toEqual(["app.js"]);
  expect(await keptWith("<script src=app.js></script>", { ...script, "app.ts": "" })).toEqual([]);
});

describe("hints", () => {
  test.each(["preload", "modulepreload", "prefetch"])(
    "a module that is only in a %s stays, and so do its imports",
    async (rel) => {
      const { hashed, files } = await bust(
        {
          "index.html": `<link rel=${rel} as=script href=late.js><script type=module src=main.js></script>`,
          "main.js": 'import "./store.js"',
          "late.js": 'import "./store.js"',
          "store.js": "",
        },
        { rename: true, sri: true },
      );
      expect(hashed).toEqual(["main.js"]);
      expect(files["index.html"]).toContain(`<link rel=${rel} as=script href=late.js>`);
      expect(files).toMatchObject({ "late.js": 'import "./store.js"', "store.js": "" });
    },
  );

  test("a hint follows a file that something uses, and a preload that becomes a stylesheet is a use", async () => {
    const page = `<link rel=preload as=font href=a-#.woff2><link rel=preload as=style href=a-#.css onload="this.rel='stylesheet'">`;
    const { served } = await bust({
      "index.html": page.replaceAll("-#", ""),
      "a.css": "a{b:url(a.woff2)}",
      "a.woff2": "",
    });
    expect(served("index.html")).toBe(page);
  });
});

test.each([
  ["in its own folder", "a{b:var(--x)}", "", ["css/a.png"]],
  ["from a page in another folder", "", "<p style='b:var(--x)'>", []],
  ["through another property", "a{--y:var(--x)}", "<style>p{b:var(--y)}</style>", []],
])("a relative URL in a custom property that is used %s", async (_, rules, markup, images) => {
  const site = { "index.html": `<link rel=stylesheet href=css/a.css>${markup}`, "css/a.png": "", "b.png": "" };
  const { hashed } = await bust({ ...site, "css/a.css": `a{--x:url(a.png);--z:url(/b.png)}b{c:var(--z)}${rules}` });
  expect(hashed).toEqual(["b.png", "css/a.css", ...images]);
});

describe("fingerprinted files", () => {
  test.each(
    `index-Bx9_k2Qa.js main.3f2a9c1b.css chunk-5FQGJX7Z.js Card-C-jZwZHZ.js index.md.DLKpxhpY.lean.js 473a0a929ca88663.css
    main.342714a4.min.css app-Ca2DajjE.js.map cover_hu3d03a01dcc18bc5b_640x0.png _nuxt/entry.js docs/_next/static/a/b.js
    _astro/a.js _app/immutable/start.js`.split(/\s+/),
  )("%s is one", (path) => expect([...findFingerprinted([path])]).toEqual([path]));

  test.each(
    `jquery-carousel.js jquery.Carousel.js Lato-SemiBold.woff2 photo-20240115.jpg hero-1920x108.png trip-IMG_1234.jpg
    trip-DSC01234.jpg case-iPhone15.png brand-Logo-RGB.svg book-Chapter1.css fig-OVERVIEW.png jquery-3.7.1.min.js
    plan-v2-Final.png OpenSans-Bold-web.ttf theme-deadbeef.css my_nuxt/a.js Inter-Variable.woff2 KaTeX_Size1-Regular.ttf`.split(
      /\s+/,
    ),
  )("%s is none", (path) => expect([...findFingerprinted([path])]).toEqual([]));

  test("a hash that spells words counts among other hashes", () => {
    expect(findFingerprinted(["a/x-BedaKofi.js", "a/x-Bx9_k2Qa.css", "b/x-BedaKofi.js"]).size).toBe(2);
  });

  test("they keep their names and bytes, get integrity values, and what they refer to keeps its name", async () => {
    const bundle = { "main.3f2a9c1b.css": "a{b:url(font.woff2)}", "font.woff2": "" };
    const page = "<link rel=stylesheet href=main.3f2a9c1b.css><link rel=stylesheet href=own.css>";
    const run = await bust(
      { ...bundle, "index.html": page, "own.css": "a{b:url(font.woff2)}" },
      { rename: true, sri: true },
    );
    expect([run.hashed, run.fingerprinted]).toEqual([["own.css"], ["main.3f2a9c1b.css"]]);
    expect(run.keptNames["font.woff2"].by).toBe("main.3f2a9c1b.css");
    expect(run.files).toMatchObject(bundle);
    expect(run.files["index.html"]).toContain("main.3f2a9c1b.css integrity=");
  });
});

test("a removed original comes back when a script starts to use its name", async () => {
  const site = {
    "index.html": "<link rel=stylesheet href=a.css><script src=app.js></script>",
    "a.css": "a{b:url(b.png)}",
    "b.png": "",
  };
  const { folder } = await bust({ ...site, "app.js": "" }, { rename: true });
  writeFiles(folder, { "app.js": 'find("a.css")' });
  const options = { rename: true, prune: true };
  const { written, files } = await bustFolder(folder, options);
  expect(written).toContain("a.css");
  expect(files).toEqual((await bust({ ...site, "app.js": 'find("a.css")' }, options)).files);
});

test.each([
  ["https://me.example/css/a.css", "--site-url https://me.example."],
  ["//me.example/blog/css/a.css", "--site-url https://me.example/blog."],
  ["/docs/v2/css/a.css", "--base /docs/v2."],
  ["https://cdn.example/npm/lib@1/css/a.css", undefined],
])("for %s, the advice is %s", async (url, advice) => {
  const page = `<link rel=stylesheet href=${url}>`;
  const { warnings } = await bust({ "a.html": page, "b.html": page, "css/a.css": "" });
  expect(warnings.map(({ remedy }) => remedy.replace(/.* give /, ""))).toEqual(advice ? [advice] : []);
});

describe("a project's folder", () => {
  const OTHERS = {
    ".git/page.html": "<img src=../a.png>",
    "node_modules/lib/demo.html": "<script src=index.js></script>",
    "node_modules/lib/index.js": 'import "../../shared.js"',
  };
  const SITE = {
    ...OTHERS,
    "index.html":
      "<script type=module src=node_modules/lib/index.js></script><script type=module src=shared.js></script><img src=a.png>",
    "shared.js": "",
    "a.png": "",
  };

  test("nothing changes in .git or node_modules, and a page still finds its package", async () => {
    const { files, hashed, warnings, folder } = await bust(
      { ...SITE, "package.json": "{}" },
      { rename: true, prune: true },
    );
    expect(Object.fromEntries(Object.entries(files).filter(([path]) => /^(\.git|node_modules)\//.test(path)))).toEqual(
      OTHERS,
    );
    expect(hashed).toEqual(["a.png"]);
    expect(files["index.html"]).toBe(SITE["index.html"].replace("a.png", "a-2d068005.png"));
    expect(causes(warnings)).toEqual([expect.stringContaining("holds package.json")]);
    expect((await checkSite(folder, { jobs: 1 })).errors).toEqual([]);
  });

  test("a copy that an earlier release put in node_modules is used while it is there", async () => {
    const earlier = {
      [STATE]: '{"version":1,"assets":{"node_modules/a.js":["node_modules/a-2d068005.js"]}}',
      "index.html": "<script src=node_modules/a-2d068005.js></script>",
      "node_modules/a-2d068005.js": "",
    };
    expect({ ...(await bust(earlier, { prune: true })).files, [STATE]: earlier[STATE] }).toEqual(earlier);
    const folder = tempFolder({ ...earlier, "node_modules/a.js": "" });
    rmSync(join(folder, "node_modules/a-2d068005.js"));
    await cacheBust(folder, { jobs: 1 });
    expect(snapshot(folder)["index.html"]).toBe("<script src=node_modules/a.js></script>");
  });
});

test("a disabled stylesheet keeps its name, since a script may work that out, as rustdoc's does", async () => {
  const { hashed, keptNames } = await bust({
    "index.html": '<link rel="stylesheet" href="base.css"><link rel="stylesheet" href="dark.css" disabled>',
    "base.css": "a {}",
    "dark.css": "b {}",
  });
  expect(hashed).toEqual(["base.css"]);
  expect(keptNames["dark.css"].by).toBe("index.html");
});

test("a page whose hash a service worker checks stays as it is, and so does what it loads", async () => {
  const page = '<link rel="stylesheet" href="a.css"><script src="main-5HKX2ZQP.js"></script>';
  const site = {
    "index.html": page,
    "a.css": "a {}",
    "main-5HKX2ZQP.js": "",
    "ngsw.json": JSON.stringify({ hashTable: { "/index.html": createHash("sha1").update(page).digest("hex") } }),
  };
  const { files, warnings } = await bust(site, { sri: true, rename: true });
  expect(files).toEqual(site);
  expect(warnings).toMatchObject([{ file: expect.stringContaining("ngsw.json") }]);
});

test("a script that has a name and an extension apart may put a version between them", async () => {
  const files = { "settings1.63.0.js": "1", "other1.63.0.js": "2" };
  const tags = "<script src=settings1.63.0.js></script><script src=other1.63.0.js></script>";
  expect(await keptWith(`${tags}<script>load(pathOf("settings", ".js"))</script>`, files)).toEqual([
    "settings1.63.0.js",
  ]);
});
