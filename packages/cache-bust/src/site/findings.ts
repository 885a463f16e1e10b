import { join } from "node:path";
import { readChunks } from "@tools/core/chunks";
import type { Diagnostic } from "@tools/core/diagnostics";
import { formatCount } from "@tools/core/messages";
import { entryAt, readWhole } from "@tools/core/read";
import { decodePercent, type SiteAddress } from "@tools/core/site-url";
import { groupBy } from "../groups.ts";
import { integrityHolds } from "../integrity.ts";
import type { Reference } from "../references/scan-result.ts";
import { viewSource } from "../references/source.ts";
import type { Graph, Node } from "./graph.ts";
import { lazyDigests } from "./lazy-digests.ts";
import type { Site } from "./site.ts";

/** Something to say about a place in a file. `at` is an offset in its text. */
export interface Finding extends Pick<Diagnostic, "cause" | "remedy"> {
  node: Node;
  at: number;
}

function lineStarts({ source, kind }: Node): number[] | undefined {
  try {
    const { text } = viewSource(readWhole(source.path), kind);
    return [0, ...Array.from(text.matchAll(/\r\n?|\n/g), ({ index }) => index + 1)];
  } catch {
    // It has gone since it was scanned. The finding is still worth telling.
    return undefined;
  }
}

function lineAt(starts: readonly number[], at: number): number {
  let [low, high] = [0, starts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((starts[middle] as number) <= at) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** One diagnostic for each cause, at its first place: a fault in a template would otherwise be told once a page. */
export function summarise(findings: readonly Finding[]): Diagnostic[] {
  const byCause = new Map<string, { first: Finding; nodes: Set<Node> }>();
  for (const finding of findings) {
    const group = byCause.get(finding.cause) ?? { first: finding, nodes: new Set() };
    byCause.set(finding.cause, group);
    group.nodes.add(finding.node);
  }
  return diagnosticsOf(
    [...byCause.values()].map(({ first, nodes: { size } }) =>
      size === 1 ? first : { ...first, cause: `${first.cause} (also in ${formatCount(size - 1, "other file")})` },
    ),
  );
}

export function diagnosticsOf(findings: readonly Finding[]): Diagnostic[] {
  const lines = new Map<Node, number[] | undefined>();
  return findings.map(({ node, at, cause, remedy }) => {
    if (!lines.has(node)) lines.set(node, lineStarts(node));
    const starts = lines.get(node);
    return { file: node.source.path, line: starts && lineAt(starts, at), cause, remedy };
  });
}

const ADD_FILE = "Add the file, or correct the URL.";

function remedyFor(missing: string, site: Site): string {
  const base = site.baseThatFits(missing);
  if (base) return `If the site is served there, give --base ${base}.`;
  const top = ["..", "../..", "../../.."]
    .map((up) => site.locate(up))
    .find((folder) => entryAt(join(folder, missing))?.isFile());
  return top === undefined ? ADD_FILE : `If ${top} is the top of the site, give that folder.`;
}

/** Keeps the first of the broken references that one flag or folder would all mend. */
export function oncePerRemedy(broken: readonly Finding[]): Finding[] {
  return [...groupBy(broken, ({ remedy }) => remedy)].flatMap(([remedy, group]) =>
    remedy === ADD_FILE ? group : group.filter(({ cause }) => cause === group[0]?.cause),
  );
}

/** `isAccepted` tells of a reference that needs no word, such as one to which the run gives a file that exists. */
export function brokenReferences(
  { referenced }: Graph,
  site: Site,
  isAccepted: (node: Node, reference: Reference) => boolean = () => false,
): Finding[] {
  const nodes = [...referenced];
  // An import map can give meaning to a URL that has no file.
  const mapped = new Set(
    nodes.flatMap(({ scan }) => scan.references.filter(({ role }) => role === "address").map(({ target }) => target)),
  );
  // Every page of a template misses the same files, and finding a remedy looks at the disk.
  const remedies = new Map<string, string>();
  return nodes.flatMap((node) =>
    node.scan.references.flatMap((reference) => {
      const { role, target, start: at, optional } = reference;
      const isOptional =
        optional ||
        role === "link" ||
        role === "label" ||
        role === "address" ||
        (mapped.has(target) && /\.m?js$/.test(target));
      if (isOptional || site.serves(target) || site.isExcluded(target) || isAccepted(node, reference)) return [];
      const remedy = remedies.get(target) ?? remedyFor(target, site);
      remedies.set(target, remedy);
      return { node, at, cause: `refers to /${target}, which is not in the site`, remedy };
    }),
  );
}

export function outsideReferences({ referenced }: Graph): Finding[] {
  const remedy = "It was left alone. Check the URL and --base.";
  return [...referenced].flatMap((node) =>
    node.scan.outsideUrls.map(({ url, at }) => ({ node, at, cause: `${url} lies outside the site`, remedy })),
  );
}

/** One finding, for the first URL with a host whose path is that of a file in the site. */
export function likelySiteUrl({ referenced }: Graph, site: Site, { base, siteUrl }: SiteAddress): Finding[] {
  for (const node of siteUrl === undefined ? referenced : []) {
    for (const { url, at } of node.scan.remoteUrls) {
      if (!URL.canParse(url, "https://site.invalid")) continue;
      const { origin, pathname } = new URL(url, "https://site.invalid");
      const path = decodePercent(pathname.slice(1));
      const prefix = site.has(path) ? "" : site.baseThatFits(path);
      // A CDN has our jquery.js too, but deep in its folders.
      const isLikely = prefix !== undefined && (prefix.lastIndexOf("/") <= 0 || base?.includes(prefix.slice(1)));
      if (!isLikely) continue;
      const cause = `${url} is on another host and was left alone, but the site has that file`;
      return [{ node, at, cause, remedy: `If that is the site's address, give --site-url ${origin}${prefix}.` }];
    }
  }
  return [];
}

export function parseFaults({ referenced }: Graph): Finding[] {
  const remedy = "It stays as it is, and so do the files that it names.";
  return [...referenced].flatMap((node) => {
    const { fault } = node.scan;
    return fault ? { node, at: fault.at, cause: `cannot be parsed: ${fault.cause}`, remedy } : [];
  });
}

export function wrongIntegrity({ referenced }: Graph): Finding[] {
  const digestsFor = lazyDigests(({ source }) => readChunks(source.path));
  const remedy = "Browsers will refuse the file. Run with --sri to renew the value.";
  return [...referenced].flatMap((node) =>
    node.links.flatMap(({ reference: { integrity: slot }, to }) => {
      if (!slot?.value.trim() || to.error || integrityHolds(slot.value, digestsFor(to))) return [];
      return { node, at: slot.start, cause: `the integrity value of /${to.path} is wrong`, remedy };
    }),
  );
}
