// What record.ts asks of a release, and releases.test.ts of today's code. Add to these; never change or remove one.
import { join } from "node:path";

const page = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <title>Home</title>
    <link rel="stylesheet" href="/site.css">
    <script type="module" src="/main.js"></script>
  </head>
  <body>
    <p>${"The same words again. ".repeat(20)}</p>
  </body>
</html>
`;

export const INPUT = {
  "site/index.html": page,
  "site/site.css": "body { background: url(dot.svg) }\n",
  "site/dot.svg": '<svg xmlns="http://www.w3.org/2000/svg"><circle r="1"/></svg>\n',
  "site/main.js": 'import "./part.js";\n',
  "site/part.js": "export {};\n",
  "blog/_config.yml": "title: Blog\nurl: https://example.com\ntimezone: UTC\n",
  "blog/_layouts/term.html": "<h1>{{ page.title }}</h1>\n",
  "blog/_posts/2024-01-01-one.md": "---\ntitle: One\ntags: [kept]\ncategories: [news]\n---\nFirst.\n",
  "blog/_posts/2024-01-02-two.md": "---\ntitle: Two\ntags: [dropped]\n---\nSecond.\n",
};

/**
 * Commands that store something, by the name of the folder that keeps what they left. `$AT` is that folder. checksame
 * runs in `/`, since its store is tied to the working directory, and only that one is the same on every machine.
 */
export const STORING = {
  "checksame-key": 'cd / && checksame -c --key site --cache-dir "$AT/store" "$AT/site"',
  "checksame-list": 'cd / && echo "$AT/site" | checksame -c --list /dev/stdin --exclude x --cache-dir "$AT/store"',
  "checksame-command": 'cd / && MODE=1 checksame "$AT/site" --env MODE --cache-dir "$AT/store" -- echo ran',
  "checksame-manifest": "checksame --manifest site > site.b3 && checksame site > hash",
  channelz: "channelz site --cache-dir cache",
  "cache-bust": "cache-bust site --sri --asset-map site/assets.json",
  "cache-bust-renamed": "cache-bust site --sri --rename",
  "feed-tags": "feed-tags blog --out public",
};

const run = { jobs: 1, signal: new AbortController().signal, onProgress() {} };
const inputs = { ...run, list: [], exclude: ["x"] };
const markup = { keepComments: false, keepComment: ["a", /b/], keepEndTags: true, keepQuotes: true, preserve: [".a"] };
const address = { ...run, base: "/", siteUrl: "https://example.com", exclude: ["x"] };

/** A call of each exported function, with each of its options, on a folder that holds INPUT. */
export function libraryCalls(folder) {
  const at = (path) => join(folder, path);
  const store = { cacheDir: at("store"), dryRun: false };
  const remembered = { ...inputs, ...store, contentOnly: false, key: "k", rehash: true };
  const minified = { ...markup, root: at("site"), css: false, js: false };
  return {
    fyi: {
      format: [
        "text",
        { kind: "done", prefix: "P", prefixColor: 1, indent: true, timestamp: new Date(0), color: true },
      ],
    },
    checksame: {
      hash: [[at("site")], { ...inputs, contentOnly: true }],
      manifest: [[at("site")], inputs],
      verify: [[at("site")], at("site.b3"), inputs],
      remember: [[at("site")], remembered],
      runIfChanged: [[at("site")], ["true"], { ...remembered, output: [at("blog")], env: ["HOME"], force: true }],
      reset: [store],
    },
    "feed-tags": {
      feedTags: [
        at("blog"),
        {
          ...run,
          ...{ out: at("public"), url: "https://example.org", baseurl: "/b", title: "T", permalink: "pretty" },
          ...{ posts: undefined, drafts: true, future: true, limit: 1, noFeeds: false, noPages: false, group: "month" },
          ...{ layout: "term", categoryLayout: "term", stubs: false, force: true, dryRun: false },
        },
      ],
    },
    htminl: {
      minifyHtml: [page, minified],
      minifyFiles: [
        [at("site")],
        { ...run, ...minified, outDir: at("out"), check: false, dryRun: false, exclude: ["x"] },
      ],
    },
    "cache-bust": {
      cacheBust: [
        at("site"),
        {
          ...address,
          ...{ pattern: "{name}.{hash}{ext}", length: 6, rename: true, prune: true, dryRun: false },
          ...{ sri: true, sriAlgorithm: "sha256", assetMap: at("map.json") },
        },
      ],
      checkSite: [at("site"), address],
      sri: [[at("site/main.js")], { ...run, sriAlgorithm: ["sha512"], outDir: at("sri"), exclude: ["x"], tags: false }],
      hashmark: [
        ["main.js"],
        {
          ...run,
          ...{ pattern: "{name}-{hash}{ext}", digest: "md5", length: 8, rename: true, cwd: at("site") },
          ...{ assetMap: "map.json", name: undefined, exclude: ["x"], dryRun: false },
        },
      ],
    },
    channelz: {
      compress: [
        [at("site")],
        {
          ...run,
          ...{ exclude: ["x"], ext: ["foo"], force: false, minSize: 1, noBr: false, noGz: false, zstd: false },
          ...{ fast: true, cacheDir: at("cache"), clean: true, cleanOnly: false, check: false, dryRun: false },
        },
      ],
    },
  };
}

/** Each key of a result with its type, such as "pages[].before: number". */
export function resultKeys(value, path = "") {
  if (Array.isArray(value))
    return [...new Set([`${path}: array`, ...value.flatMap((x) => resultKeys(x, `${path}[]`))])];
  if (typeof value !== "object" || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => resultKeys(inner, path === "" ? key : `${path}.${key}`));
}
