import { posix } from "node:path";
import type { Diagnostic } from "@tools/core/diagnostics";
import { formatCount } from "@tools/core/messages";
import { readWhole } from "@tools/core/read";
import { readChunks } from "../chunks.ts";
import { integrityHolds } from "../integrity.ts";
import type { Reference } from "../references/scan-result.ts";
import { viewSource } from "../references/source.ts";
import type { Graph, Node } from "./graph.ts";
import { lazyDigests } from "./integrity-edits.ts";
import type { Site } from "./site.ts";

/** Something to say about a place in a file. `at` is an offset in its view. */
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

/** `isRepaired` tells whether the run gives a reference a file that exists. */
export function brokenReferences(
  { nodes, isExcluded }: Graph,
  site: Site,
  isRepaired: (node: Node, reference: Reference) => boolean = () => false,
): Finding[] {
  // An import map can give meaning to a URL that has no file.
  const mapped = new Set(
    nodes.flatMap(({ scan }) => scan.references.filter(({ role }) => role === "pin").map(({ target }) => target)),
  );
  return nodes.flatMap((node) =>
    node.scan.references.flatMap((reference) => {
      const { role, target, start: at } = reference;
      const isOptional =
        role === "link" || role === "echo" || role === "pin" || (mapped.has(target) && /\.m?js$/.test(target));
      if (isOptional || site.serves(target) || isExcluded(target) || isRepaired(node, reference)) return [];
      const [folder, ...below] = target.split("/");
      const hintsAtBase = site.files.has(posix.join(...below, "."));
      const remedy = hintsAtBase
        ? `If the site is served there, give --base /${folder}.`
        : "Add the file, or correct the URL.";
      return { node, at, cause: `refers to /${target}, which is not in the site`, remedy };
    }),
  );
}

export function strayReferences({ nodes }: Graph): Finding[] {
  const remedy = "It was left alone. Check the URL and --base.";
  return nodes.flatMap((node) =>
    node.scan.strays.map(({ url, at }) => ({ node, at, cause: `${url} lies outside the site`, remedy })),
  );
}

export function parseFaults({ nodes }: Graph): Finding[] {
  const remedy = "It stays as it is, and so do the files that it names.";
  return nodes.flatMap((node) => {
    const { fault } = node.scan;
    return fault ? { node, at: fault.at, cause: `cannot be parsed: ${fault.cause}`, remedy } : [];
  });
}

export function wrongIntegrity({ nodes }: Graph): Finding[] {
  const digestsFor = lazyDigests(({ source }) => readChunks(source.path));
  const remedy = "Browsers will refuse the file. Run with --sri to renew the value.";
  return nodes.flatMap((node) =>
    node.links.flatMap(({ reference: { integrity: slot }, to }) => {
      if (!slot?.value.trim() || to.error || integrityHolds(slot.value, digestsFor(to))) return [];
      return { node, at: slot.start, cause: `the integrity value of /${to.path} is wrong`, remedy };
    }),
  );
}
