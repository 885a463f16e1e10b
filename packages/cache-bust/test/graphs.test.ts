import { posix } from "node:path";
import { snapshot, tempFolder, writeFiles } from "@tools/core/testing/folder";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cacheBust } from "../src/index.ts";
import { bustFolder } from "./site.ts";

const FOLDERS = ["", "a b/", "é/x/"];
const SYNTAX = {
  css: (url) => `a{b:url("${url}")}`,
  js: (url) => `new URL("${url}", import.meta.url);`,
  svg: (url) => `<svg><use href="${url}"/></svg>`,
  html: (url) => `<img src="${url}">`,
  png: () => "",
};
const SPELLINGS = [
  (from, to) => posix.relative(posix.dirname(from), to),
  (from, to) => `${encodeURI(posix.relative(posix.dirname(from), to))}?v=1`,
  (_, to) => `/${to}#part`,
];

const edges = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...SPELLINGS)), { maxLength: 3 });
const asset = fc.record({
  folder: fc.constantFrom(...FOLDERS),
  type: fc.constantFrom("css", "js", "svg", "png"),
  edges,
});

/** Any graph, with cycles and files that name themselves. */
const graphs = fc.tuple(fc.array(asset, { minLength: 1, maxLength: 8 }), edges).map(([assets, pageEdges]) => {
  const paths = assets.map(({ folder, type }, at) => `${folder}é${at}.${type}`);
  const page = { type: "html", edges: [[0, SPELLINGS[0]], ...pageEdges] };
  return [...assets, page].map(({ type, edges }, at) => {
    const path = paths[at] ?? "index.html";
    const targets = type === "png" ? [] : edges.map(([to, spell]) => [paths[to % paths.length], spell]);
    const text = targets.map(([to, spell]) => SYNTAX[type](spell(path, to))).join("");
    return { path, text, targets: targets.map(([to]) => to) };
  });
});

function reachable(graph, start) {
  const found = new Set([start]);
  for (const path of found) for (const to of graph.find((file) => file.path === path).targets) found.add(to);
  return found;
}

/** Follows the quoted URLs from the page as a browser would, and checks that each leads to the right copy. */
function expectToResolve(graph, { files, assets }) {
  for (const original of reachable(graph, "index.html")) {
    const path = assets[original] ?? original;
    const urls = [
      ...Buffer.from(files[path], "latin1")
        .toString()
        .matchAll(/"(.*?)"/g),
    ];
    const found = urls.map(([, url]) => decodeURIComponent(new URL(url, `http://site/${path}`).pathname).slice(1));
    expect(found).toEqual(graph.find((file) => file.path === original).targets.map((to) => assets[to]));
  }
}

const settings = fc.record({
  rename: fc.boolean(),
  prune: fc.boolean(),
  pattern: fc.constantFrom("{name}-{hash}{ext}", "{hash}.{base}", "{hash}{ext}"),
});

test("an edit renames exactly what depends on it, every reference resolves, and a name never changes its bytes", async () => {
  const property = fc.asyncProperty(
    graphs,
    settings,
    fc.array(fc.nat(), { maxLength: 2 }),
    async (graph, options, edits) => {
      const sources = () => Object.fromEntries(graph.map(({ path, text }) => [path, text]));
      const folder = tempFolder(sources());
      let before = await bustFolder(folder, options);
      const used = [...reachable(graph, "index.html")].slice(1);
      expect(before.hashed.sort()).toEqual(used.toSorted());
      expect([before.errors, before.warnings]).toEqual([[], []]);
      expectToResolve(graph, before);
      for (const edit of edits) {
        const edited = graph.find(({ path }) => path === used[edit % used.length]);
        edited.text += " ";
        writeFiles(folder, { [edited.path]: edited.text });
        const after = await bustFolder(folder, options);
        expectToResolve(graph, after);
        const dependents = used.filter((path) => reachable(graph, path).has(edited.path));
        expect(used.filter((path) => before.assets[path] !== after.assets[path])).toEqual(dependents);
        for (const copy of Object.values(before.assets))
          if (copy in after.files || !options.prune) expect(after.files[copy]).toBe(before.files[copy]);
        before = after;
      }
      // The history leaves no trace in what is served.
      const clean = tempFolder(sources());
      const { assets } = await cacheBust(clean, { ...options, jobs: 1 });
      const files = snapshot(clean);
      expect(before.assets).toEqual(assets);
      for (const path of ["index.html", ...Object.values(assets)]) expect(before.files[path]).toBe(files[path]);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 120 });
});

test("whichever files a script names from one run to the next, the site ends as a fresh build does", async () => {
  const choices = fc.array(fc.array(fc.nat(), { maxLength: 2 }), { minLength: 2, maxLength: 3 });
  // With a pattern that drops the name, a name comes back percent-encoded: the same URL in other bytes.
  const keepingNames = settings.filter(({ pattern }) => pattern !== "{hash}{ext}");
  const property = fc.asyncProperty(graphs, keepingNames, choices, async (graph, options, runs) => {
    const sources = Object.fromEntries(graph.map(({ path, text }) => [path, text]));
    const folder = tempFolder(sources);
    for (const picks of runs) {
      const named = picks.map((pick) => graph[pick % (graph.length - 1)].path);
      const script = { "names.html": `<script>use(${JSON.stringify(named)})</script>` };
      writeFiles(folder, script);
      const run = await bustFolder(folder, options);
      const fresh = await bustFolder(tempFolder({ ...sources, ...script }), options);
      expect(run.assets).toEqual(fresh.assets);
      expect(run.hashed.filter((path) => named.includes(path))).toEqual([]);
      const needed = new Set(["index.html", ...named].flatMap((path) => [...reachable(graph, path)]));
      for (const path of needed) expect(run.served(path)).toBe(fresh.served(path));
      expectToResolve(graph, {
        ...run,
        assets: { ...Object.fromEntries(graph.map(({ path }) => [path, path])), ...run.assets },
      });
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 50, endOnFailure: true });
});

const PIECES = [
  ...`<img src=|<img srcset="|<p style='|<style>|</style>|<script type=module>|<script type=importmap>|</script>|<svg>`.split(
    "|",
  ),
  ...`<![CDATA[|]]>|<!--|<base href=|<link rel=stylesheet href=| integrity|url(|@import |import |import(|new URL(`.split(
    "|",
  ),
  ...`,import.meta.url)|//# sourceMappingURL=|/*|*/|{"imports":{"a":|{"src":|{"file":|serviceWorker.register(`.split(
    "|",
  ),
  ...["a.png", '"./a.png"', "f.css", "./f.js", "f.svg", "f.map", "%61", "&#97;", "\\61 ", "&quot;", ".png", "é", "\0"],
  ..."\"'`\\/(){}<>,;=?#%&. \n",
];

test("in any text, it only ever adds hashes", async () => {
  const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join(""));
  const names = ["f.html", "f.css", "f.js", "f.svg", "f.webmanifest"];
  const page = "<img src=f.css><img src=f.js><img src=f.svg>";
  const property = fc.asyncProperty(fc.array(text, { minLength: 5, maxLength: 5 }), async (texts) => {
    const site = Object.fromEntries(names.map((name, at) => [name, `${" ".repeat(64)}${texts[at]}`]));
    const { errors, served } = await bustFolder(
      tempFolder({ ...site, "index.html": page, "a.png": "", "f.map": "{}" }),
    );
    expect(errors).toEqual([]);
    const bare = (content) => content.replace(/-#|(?<=integrity=?)["']?sha384-[\w+/]+/g, "");
    for (const name of names) expect(bare(served(name))).toBe(bare(site[name]));
  });
  await fc.assert(property, { seed: 4, numRuns: 150 });
});
