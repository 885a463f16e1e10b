import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import { testWith } from "@tools/core/testing/judges";
import { runTool } from "@tools/core/testing/run";
import { expect, test } from "vitest";
import { checkSite } from "../src/index.ts";
import { bust, bustFolder, causes } from "./site.ts";

const hashOf = (text, algorithm = "sha384") => `${algorithm}-${createHash(algorithm).update(text).digest("base64")}`;

const ASSETS = { "a.css": "a{b:url(a.png)}", "a.js": "1", "a.png": "" };
const CSS = "a{b:url(a-2d068005.png)}";
const ANONYMOUS = 'crossorigin="anonymous"';

test.each([
  [
    "<link rel=stylesheet href=a.css />",
    `<link rel=stylesheet href=a-#.css integrity="${hashOf(CSS)}" ${ANONYMOUS} />`,
  ],
  [
    "<link href=a.js rel=modulepreload><script src=a.js>",
    `<link href=a-#.js rel=modulepreload integrity="${hashOf("1")}" ${ANONYMOUS}><script src=a-#.js integrity="${hashOf("1")}" ${ANONYMOUS}>`,
  ],
  [
    "<link rel=preload as=script href=a.js x=><script src=a.js>",
    `<link rel=preload as=script href=a-#.js integrity="${hashOf("1")}" ${ANONYMOUS} x=><script src=a-#.js integrity="${hashOf("1")}" ${ANONYMOUS}>`,
  ],
  ["<script crossorigin integrity src=a.js>", `<script crossorigin integrity="${hashOf("1")}" src=a-#.js>`],
  ["<script integrity='sha256-old' src=a.js>", `<script integrity='${hashOf("1")}' src=a-#.js ${ANONYMOUS}>`],
  [
    "<link rel=preload as=image href=a.png><img src=a.png>",
    "<link rel=preload as=image href=a-#.png><img src=a-#.png>",
  ],
  ["<script src=//cdn.example/a.js>", "<script src=//cdn.example/a.js>"],
])("--sri on %s", async (page, expected) => {
  expect((await bust({ ...ASSETS, "index.html": page }, { sri: true })).served("index.html")).toBe(expected);
});

test.each([
  [
    "a preload of a stylesheet that only an @import uses",
    "<link rel=preload as=style href=a.css><style>@import 'a.css';</style>",
  ],
  [
    "a modulepreload of a module that is only imported",
    '<link rel=modulepreload href=a.js><script type=module>import "./a.js"</script>',
  ],
  [
    "a link whose id a script names, nor on its preload",
    '<link rel=preload as=style href=a.css><link rel=stylesheet id=t href=a.css><script>$("#t")</script>',
  ],
  [
    "a link that a script finds and points elsewhere",
    '<link rel=stylesheet href=a.css><script>document.querySelector("link[rel=stylesheet]").href = url</script>',
  ],
  [
    "a stylesheet that Astro's router preloads",
    '<meta name="astro-view-transitions-enabled" content="true"><link rel=stylesheet href=a.css>',
  ],
  ["what a server runs", "<script src=a.aspx></script><script src=cgi-bin/a></script>"],
])("--sri sets no value on %s", async (_, page) => {
  const { served } = await bust({ ...ASSETS, "a.aspx": "", "cgi-bin/a": "", "index.html": page }, { sri: true });
  expect(served("index.html").replaceAll("-#", "")).toBe(page);
});

test("a tag whose file a script names gets no crossorigin, which React would not hydrate", async () => {
  const page = (more) => `<link rel=stylesheet href=a.css${more}><script>hydrate({ href: "/a.css" })</script>`;
  const { served } = await bust({ ...ASSETS, "index.html": page("") }, { sri: true });
  expect(served("index.html")).toBe(page(` integrity="${hashOf(CSS)}"`));
});

test("a script that switches stylesheets costs only its own pages their values", async () => {
  const link = "<link rel=stylesheet href=a.css>";
  const site = {
    ...ASSETS,
    "a.html": `${link}<script src=a.js></script>`,
    "b.html": link,
    "a.js": '$("link").attr("href", url)',
  };
  const { served, withoutIntegrity } = await bust(site, { sri: true });
  expect(["a.html", "b.html"].map((page) => served(page).includes(hashOf(CSS)))).toEqual([false, true]);
  expect(withoutIntegrity["a.css"].by).toBe("a.js");
});

test("a script that follows link[rel=next] switches no stylesheet", async () => {
  const page = `<link rel=stylesheet href=a.css><script>a.href = document.querySelector('link[rel="next"]').href</script>`;
  expect((await bust({ ...ASSETS, "index.html": page }, { sri: true })).served("index.html")).toContain(hashOf(CSS));
});

test("an author's value stays on a link that --sri passes over, and is renewed", async () => {
  const page = (css) =>
    `<link rel=stylesheet id=t href=a.css integrity="${hashOf(css)}" ${ANONYMOUS}><script>$("#t")</script>`;
  const { served } = await bust({ ...ASSETS, "index.html": page(ASSETS["a.css"]) }, { sri: true });
  expect(served("index.html")).toBe(page(CSS));
});

test("an existing value follows its file without the flag, in its own algorithms", async () => {
  const values = (css) => `integrity="${hashOf(css, "sha256")} ${hashOf(css, "sha512")}"`;
  const page = (name, css) => `<link rel=stylesheet href=${name} ${values(css)}>`;
  const site = { ...ASSETS, "index.html": page("a.css", ASSETS["a.css"]) };
  expect((await bust(site, { exclude: ["a.css"] })).served("index.html")).toBe(page("a.css", CSS));
  const { served, folder } = await bust(site);
  expect(served("index.html")).toBe(page("a-#.css", CSS));
  writeFiles(folder, { "a.css": "b{}" });
  expect((await bustFolder(folder)).served("index.html")).toBe(page("a-#.css", "b{}"));
});

test("an import map's integrity follows too", async () => {
  const map = (name, value) =>
    `<script type=importmap>{"imports":{"m":"./${name}"},"integrity":{"./${name}":"${value}"}}</script>`;
  const { served } = await bust({ "index.html": map("m.js", "sha384-old"), "m.js": 'import "./e.js"', "e.js": "" });
  expect(served("index.html")).toBe(map("m-#.js", hashOf('import "./e-2d068005.js"')));
});

test("a meta policy follows the inline blocks and the scripts that it allows", async () => {
  const page = (hash, script) => {
    const [style, attribute] = [`\r\né{b:url(a${hash}.png)}`, `b:url("a${hash}.png")`];
    const allowed = [
      hashOf(style.replace("\r", ""), "sha256"),
      hashOf(attribute),
      hashOf("other"),
      hashOf(script, "sha512"),
    ];
    return `<meta charset=utf-8>${"<p></p>".repeat(15_000)}<meta http-equiv=Content-Security-Policy content="default-src '${allowed.join("' '")}'"><style>${style}</style>
      <p style="${attribute.replaceAll('"', "&quot;")}"><script src=m.js integrity="${allowed[3]}" crossorigin></script>
      <link rel=preload as=script href=m.js integrity="${allowed[3]}" crossorigin>`;
  };
  const script = (hash) => `import("./e${hash}.js")`;
  const site = { ...ASSETS, "index.html": page("", script("")), "m.js": script(""), "e.js": "" };
  const { served } = await bust(site, { sri: true });
  expect(served("index.html")).toBe(
    page("-2d068005", script("-2d068005")).replaceAll("-2d068005", "-#").replaceAll("m.js", "m-#.js"),
  );
});

test.each(["_headers", "docs/.htaccess"])(
  "a block whose hash is in %s stays, and so does what it needs",
  async (file) => {
    const [style, script] = ["a{b:url(a.png)}", 'import "./m.js"'];
    const blocks = `<style>${style}</style><script type=module>${script}</script>`;
    const { served, warnings, removed, hashed } = await bust(
      {
        ...ASSETS,
        [file]: `Content-Security-Policy: default-src '${hashOf(style, "sha256")}' '${hashOf(script)}'`,
        "index.html": `${blocks}<img src=a.png>`,
        "m.js": 'import "./a.js"',
      },
      { rename: true },
    );
    expect(served("index.html")).toBe(`${blocks}<img src=a.png>`);
    expect([hashed, removed]).toEqual([["a.js"], ["a.js"]]);
    expect(causes(warnings)).toEqual(Array(2).fill(expect.stringContaining("Content Security Policy")));
  },
);

test("the check finds broken references and wrong values, and writes nothing", async () => {
  const page =
    "<link rel=stylesheet href=a.css><script src=a.js></script><a href=gone.pdf><iframe src=about.html></iframe>";
  const { folder, assets } = await bust(
    { ...ASSETS, "index.html": page, "about.html": "" },
    { sri: true, rename: true },
  );
  expect(await checkSite(folder, { jobs: 1 })).toMatchObject({ errors: [], warnings: [] });
  writeFiles(folder, { [assets["a.css"]]: "a{b:url(gone.png)}", "about.html": "<script src=a.js></script>" });
  const before = snapshot(folder);
  const { status, stderr } = await runTool("cache-bust", [folder, "--check", "-r"]);
  expect(status).toBe(1);
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringContaining("--rename has no effect with --check"),
    expect.stringContaining("about.html:1: refers to /a.js, which is not in the site"),
    expect.stringContaining("refers to /gone.png"),
    expect.stringContaining(`index.html:1: the integrity value of /${assets["a.css"]} is wrong`),
  ]);
  expect(snapshot(folder)).toEqual(before);
  expect((await checkSite(folder, { jobs: 1, exclude: ["gone.png", "a.js"] })).errors).toHaveLength(1);
});

testWith("openssl")("the sri command gives openssl's values, as lines, includes and tags", async () => {
  const cwd = tempFolder({ "js/z.mjs": Buffer.alloc(3_000_000, "é"), "a b.css": "a{}" });
  const digest = (file, algorithm) =>
    execFileSync("openssl", ["dgst", `-${algorithm}`, "-binary", join(cwd, file)]).toString("base64");
  const sri = async (...args) => (await runTool("cache-bust", ["sri", ...args], { cwd })).stdout;
  const [script, sheet] = ["js/z.mjs", "a b.css"].map((file) => `sha384-${digest(file, "sha384")}`);
  expect(await sri("js/z.mjs", "a b.css")).toBe(`${script}  js/z.mjs\n${sheet}  a b.css\n`);
  expect(await sri("--tags", "js", "*.css")).toBe(
    `<script type="module" src="js/z.mjs" integrity="${script}" ${ANONYMOUS}></script>\n` +
      `<link rel="stylesheet" href="a%20b.css" integrity="${sheet}" ${ANONYMOUS}>\n`,
  );
  await sri("js/z.mjs", "--sri-algorithm", "sha256", "--sri-algorithm", "sha512", "--out-dir", "out");
  expect(snapshot(join(cwd, "out"))).toEqual({
    "z.mjs.sha256": digest("js/z.mjs", "sha256"),
    "z.mjs.sha512": digest("js/z.mjs", "sha512"),
  });
});

test("two files of one name cannot share an include", async () => {
  const cwd = tempFolder({ "a/x.js": "1", "b/x.js": "2", "b/y.js": "3" });
  const { status, stderr } = await runTool("cache-bust", ["sri", "a", "b", "--out-dir", "out"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringContaining("b/x.js: has the same name as a/x.js")]);
  expect(Object.keys(snapshot(join(cwd, "out")))).toEqual(["y.js.sha384"]);
});
