import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { formatBytes, formatDuration, formatSaving } from "@tools/core/messages";
import { restore, scratchFolder, site } from "./folders.ts";
import { themedSite } from "./htminl/themed-sites.ts";
import { type Contender, execute, ours, printRace, printTable, race } from "./measure.ts";

const { resolve } = createRequire(import.meta.url);

/** Brotli 11 packs about a megabyte a second, so compressed sizes are those of evenly spaced pages of this much. */
const SAMPLE_BYTES = 1_000_000;

/** A peer's whole process: `call` minifies `bytes` with the package's export `peer`, for each page in turn. */
function loop(name: string, call: string): string[] {
  const script = `(async () => {
    const { readdirSync, readFileSync, writeFileSync } = require("node:fs");
    const peer = require(${JSON.stringify(resolve(name))});
    for (const page of readdirSync(".", { recursive: true })) {
      if (!page.endsWith(".html")) continue;
      const bytes = readFileSync(page);
      writeFileSync(page, ${call});
    }
  })()`;
  return [process.execPath, "-e", script];
}

const TERSER_FLAGS = `collapseWhitespace collapseBooleanAttributes decodeEntities removeAttributeQuotes removeComments
  removeOptionalTags removeRedundantAttributes removeScriptTypeAttributes removeStyleLinkTypeAttributes useShortDoctype`;
const TERSER_OPTIONS = JSON.stringify(Object.fromEntries(TERSER_FLAGS.split(/\s+/).map((flag) => [flag, true])));

const HTMINL: Contender = { name: "`htminl`", command: ours("htminl", ".") };
const MINIFY_HTML: Contender = {
  name: "@minify-html/node",
  command: loop("@minify-html/node", "peer.minify(bytes, {})"),
};
/** It alone also minifies inline styles and scripts, and has no flag against that. */
const GO_MINIFY: Contender = { name: "minify (Go)", command: ["minify", "-r", "--match", "\\.html$", "-o", "./", "."] };
const TERSER: Contender = {
  name: "html-minifier-terser",
  command: loop("html-minifier-terser", `await peer.minify(bytes.toString(), ${TERSER_OPTIONS})`),
  runs: 1,
};
const SWC: Contender = {
  name: "@swc/html",
  command: loop("@swc/html", "peer.minifySync(bytes, { minifyJs: false, minifyCss: false, minifyJson: false }).code"),
  runs: 1,
};
const PEERS = [MINIFY_HTML, GO_MINIFY, TERSER];
const KEEP_QUOTES: Contender = { name: "`htminl --keep-quotes`", command: ours("htminl", "--keep-quotes", ".") };

type Sizes = [plain: number, gzip: number, brotli: number];
const MEASURES = ["Saved", "After gzip -9", "After Brotli 11"];

function sizesOf(folder: string, pages: readonly string[], every: number): Sizes {
  const sizes: Sizes = [0, 0, 0];
  for (const [index, name] of pages.entries()) {
    const page = readFileSync(join(folder, name));
    sizes[0] += page.length;
    if (index % every !== 0) continue;
    sizes[1] += gzipSync(page, { level: 9 }).length;
    sizes[2] += brotliCompressSync(page).length;
  }
  return sizes;
}

/** Minifies a copy of a site, and returns the copy. */
function minified(original: string, { command }: Contender): string {
  const copy = join(scratchFolder(), "site");
  restore(original, copy);
  execute(command, copy);
  return copy;
}

/** Prints the savings on one site, and returns the bytes that each contender saved. */
function savings(
  title: string,
  original: string,
  resultOf: (contender: Contender) => string,
): Map<Contender, number[]> {
  const pages = readdirSync(original, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".html"));
  pages.sort();
  const total = pages.reduce((sum, name) => sum + statSync(join(original, name)).size, 0);
  const every = Math.ceil(total / SAMPLE_BYTES);
  const before = sizesOf(original, pages, every);
  const contenders = [HTMINL, KEEP_QUOTES, ...PEERS];
  const after = contenders.map((contender) => sizesOf(resultOf(contender), pages, every));
  const rows = contenders.map(({ name }, row) => [
    name,
    ...before.map((size, at) => formatSaving(size, after[row]?.[at] ?? size)),
  ]);
  const sample = every > 1 ? `, one page in ${every} compressed` : "";
  printTable(`${title}, ${formatBytes(total)}${sample}`, [["", ...MEASURES], ...rows]);
  return new Map(contenders.map((one, row) => [one, before.map((size, at) => size - (after[row]?.[at] ?? size))]));
}

function printShares(sites: [title: string, saved: Map<Contender, number[]>][]): void {
  /** The mean over some sites of what `own` saved, as a share of the most that one of the peers did. */
  const row = (title: string, some: typeof sites, own = HTMINL, peers = PEERS): string[] => {
    const shares = MEASURES.map((_, at) => {
      const each = some.map(([, saved]) => {
        const [first = 0, ...theirs] = [own, ...peers].map((contender) => saved.get(contender)?.[at] ?? 0);
        return first / Math.max(...theirs);
      });
      return each.reduce((sum, share) => sum + share) / each.length;
    });
    return [title, ...shares.map((share) => share.toFixed(2))];
  };
  printTable("htminl's saving as a share of the best peer's", [
    ["", ...MEASURES],
    ...sites.map((site) => row(site[0], [site])),
    row("Mean", sites),
    row("Mean, against the peers that leave inline code alone", sites, HTMINL, [MINIFY_HTML, TERSER]),
    row("Mean with `--keep-quotes`", sites, KEEP_QUOTES),
  ]);
}

function realSites(): void {
  const timed = [
    MINIFY_HTML,
    HTMINL,
    { name: "`htminl -j 1`", command: ours("htminl", "-j", "1", ".") },
    GO_MINIFY,
    SWC,
    TERSER,
  ];
  const contenders = timed.map((contender) => {
    const cwd = scratchFolder();
    const prepare = (): void => {
      for (const name of ["python", "postgresql"] as const) restore(site(name), join(cwd, name));
    };
    return { ...contender, cwd, prepare };
  });
  printRace("The Python and PostgreSQL docs together", race(contenders));

  const sites = [
    ["Python docs", site("python"), "python"],
    ["PostgreSQL docs", site("postgresql"), "postgresql"],
    ["Read the Docs theme", themedSite("read-the-docs")],
    ["Tailwind", themedSite("tailwind")],
    ["Hugo's Doks theme", themedSite("hugo")],
  ] as const;
  printShares(
    sites.map(([title, original, racedAs]) => [
      title,
      savings(title, original, (contender) => {
        const raced = contenders.find(({ name }) => name === contender.name);
        return raced && racedAs ? join(raced.cwd, racedAs) : minified(original, contender);
      }),
    ]),
  );
}

const SHAPES: Record<string, (count: number) => string> = {
  Siblings: (count) => `<ul>${'<li class="a"> one </li>\n'.repeat(count)}</ul>`,
  Depth: (count) => `${"<div>  a ".repeat(count)}${"</div>  ".repeat(count)}`,
  "Stray end tags": (count) => `${"<span> ".repeat(count)}${"</em> </li> </p>".repeat(count)}`,
  "A rule for each item": (count) =>
    `<style>${Array.from({ length: count / 10 }, (_, n) => `.c${n} li{display:inline}`).join("")}</style><ul>${"<li> a </li>".repeat(count)}`,
  "Unclosed `{{`": (count) => "<p>{{ one {% two</p>\n".repeat(count),
};

function scale(): void {
  const counts = [0, 100_000, 1_000_000];
  const rows = Object.entries(SHAPES).map(([name, shape]) => {
    const contenders = counts.map((count) => {
      const file = join(scratchFolder(), "page.html");
      writeFileSync(file, `<!doctype html><body>${shape(count)}</body>`);
      return { name, command: ours("htminl", "--dry-run", file) };
    });
    const [start = 0, small = 0, large = 0] = race(contenders, 3).map(({ milliseconds }) => milliseconds);
    return [name, formatDuration(small), formatDuration(large), ((large - start) / (small - start)).toFixed(1)];
  });
  printTable("One page, ten times the size", [["", "100,000", "1,000,000", "Ratio, without start-up"], ...rows]);
}

export function benchmark(): void {
  realSites();
  scale();
}
