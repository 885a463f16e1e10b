import { createHash } from "node:crypto";
import { posix } from "node:path";
import { setImmediate } from "node:timers/promises";
import { scanHtml } from "../html/scan.ts";
import { START_TAG, TokenTable } from "../html/token-table.ts";
import { readWhole } from "../read.ts";
import type { Site } from "./server/site.ts";

interface Candidate {
  path: string;
  /** The stylesheets and scripts that it links to. */
  assets: string[];
  /** The assets as one string. Pages that have the same were probably made from one template. */
  template: string;
  /** A hash of each inline script and style. */
  inlineCode: string[];
}

const hash = (text: string): string => createHash("sha256").update(text).digest("base64").slice(0, 12);

function readPage(site: Site, path: string): string {
  const content = site.contentOf(path);
  try {
    return typeof content === "string" ? readWhole(content).toString("latin1") : "";
  } catch {
    // The tool reports a page that cannot be read.
    return "";
  }
}

function describePage(site: Site, path: string, table: TokenTable): Candidate {
  const tokens = scanHtml(readPage(site, path), table);
  const assets = new Set<string>();
  const inlineCode: string[] = [];
  for (let token = 0; token < tokens.count; token++) {
    if (tokens.kind[token] !== START_TAG) continue;
    const tag = tokens.nameOf(token);
    const attribute = (name: string): string => tokens.attributeValue(token, name) ?? "";
    const isCode = tag === "style" || (tag === "script" && !/json/i.test(attribute("type")));
    if (!isCode && !(tag === "link" && /stylesheet/i.test(attribute("rel")))) continue;
    const url = attribute(tag === "link" ? "href" : "src");
    if (url !== "") assets.add(site.pathOf(url, path) ?? url);
    // One template writes the same code around each page's own strings and numbers.
    else if (token + 1 < tokens.count)
      inlineCode.push(hash(tokens.textOf(token + 1).replace(/"[^"]*"|'[^']*'|\d+/g, "")));
  }
  return { path, assets: [...assets], template: [...assets].sort().join("\n"), inlineCode };
}

/** What a page may add to those already chosen, the weightiest first. */
const FEATURES: ((page: Candidate) => string[])[] = [
  (page) => page.assets,
  (page) => [page.template],
  (page) => page.inlineCode,
  (page) => [page.path.slice(0, page.path.indexOf("/") + 1)],
  (page) => [posix.dirname(page.path)],
  (page) => [page.path],
];

/** Up to `limit` pages that differ as much as possible, starting with the home page. The same site gives the same choice. */
export async function choosePages(
  site: Site,
  paths: readonly string[],
  limit: number | "all",
  signal?: AbortSignal,
): Promise<string[]> {
  if (limit === "all" || paths.length <= limit) return [...paths];
  const table = new TokenTable();
  const pages: Candidate[] = [];
  const uses = new Map<string, number>();
  for (const path of paths) {
    const page = describePage(site, path, table);
    uses.set(page.template, (uses.get(page.template) ?? 0) + 1);
    if (pages.push(page) % 50 === 0) await setImmediate(undefined, { signal });
  }
  // The most used templates first. Within one, the order of the hashes spreads the choice over the site.
  const ordered = pages
    .map((page) => ({
      page,
      rank: page.path === "index.html" ? paths.length + 1 : (uses.get(page.template) ?? 0),
      key: hash(page.path),
    }))
    .sort((a, b) => b.rank - a.rank || (a.key < b.key ? -1 : 1))
    .map(({ page }) => page);
  const chosen = new Set(ordered.slice(0, 1));
  for (const featuresOf of FEATURES) {
    const seen = new Set([...chosen].flatMap(featuresOf));
    for (const page of ordered) {
      if (chosen.size >= limit) break;
      if (featuresOf(page).every((feature) => seen.has(feature))) continue;
      chosen.add(page);
      for (const feature of featuresOf(page)) seen.add(feature);
    }
  }
  return [...chosen].map(({ path }) => path);
}
