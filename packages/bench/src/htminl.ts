import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { formatBytes, formatDuration, formatSaving } from "@tools/core/messages";
import { restore, type SiteName, scratchFolder, site } from "./folders.ts";
import { type Contender, ours, printRace, printTable, race } from "./measure.ts";

const { resolve } = createRequire(import.meta.url);

const SITES: [SiteName, string][] = [
  ["python", "Python docs"],
  ["postgresql", "PostgreSQL docs"],
];

/** Brotli 11 takes minutes over all the pages of all the contenders. */
const BROTLI_SAMPLE = 10;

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

const MINIFIERS: Contender[] = [
  { name: "@minify-html/node", command: loop("@minify-html/node", "peer.minify(bytes, {})") },
  { name: "`htminl`", command: ours("htminl", ".") },
  { name: "`htminl -j 1`", command: ours("htminl", "-j", "1", ".") },
  {
    name: "@swc/html",
    command: loop("@swc/html", "peer.minifySync(bytes, { minifyJs: false, minifyCss: false, minifyJson: false }).code"),
    runs: 1,
  },
  {
    name: "html-minifier-terser",
    command: loop("html-minifier-terser", `await peer.minify(bytes.toString(), ${TERSER_OPTIONS})`),
    runs: 1,
  },
];

function sizesOf(folder: string): [plain: number, brotli: number] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".html"));
  let plain = 0;
  let brotli = 0;
  for (const [index, name] of names.sort().entries()) {
    const page = readFileSync(join(folder, name));
    plain += page.length;
    if (index % BROTLI_SAMPLE === 0) brotli += brotliCompressSync(page).length;
  }
  return [plain, brotli];
}

function realSites(): void {
  const contenders = MINIFIERS.map((minifier) => {
    const cwd = scratchFolder();
    const prepare = (): void => {
      for (const [name] of SITES) restore(site(name), join(cwd, name));
    };
    return { ...minifier, cwd, prepare };
  });
  printRace("The Python and PostgreSQL docs together", race(contenders));
  for (const [name, title] of SITES) {
    const [plain, brotli] = sizesOf(site(name));
    const rows = contenders
      .filter(({ command }) => !command.includes("-j"))
      .map((contender) => {
        const [after, compressed] = sizesOf(join(contender.cwd, name));
        return [contender.name, formatBytes(after), formatSaving(plain, after), formatSaving(brotli, compressed)];
      });
    const heading = ["", "Size", "Saved", `Saved after Brotli 11 (every ${BROTLI_SAMPLE}th page)`];
    printTable(`${title}, ${formatBytes(plain)}`, [heading, ...rows]);
  }
}

const SHAPES: Record<string, (count: number) => string> = {
  Siblings: (count) => `<ul>${'<li class="a"> one </li>\n'.repeat(count)}</ul>`,
  Depth: (count) => `${"<div>  a ".repeat(count)}${"</div>  ".repeat(count)}`,
  "Stray end tags": (count) => `${"<span> ".repeat(count)}${"</em> </li> </p>".repeat(count)}`,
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
