import { type Graph, isOutside, isStandIn, type Link, type Node, wantsHash } from "./graph.ts";

/** What becomes of each file. A file in neither set is left untouched. */
export interface Fates {
  /** Rewritten into a copy with a hashed name. */
  hashed: Set<Node>;
  /** Rewritten under its own name. */
  edited: Set<Node>;
  /** Scripts that keep their names only because something that cannot be rewritten imports them. */
  heldBack: Node[];
}

/** A file with several paths has one content. Where a URL in it leads to different files, none of them can be renamed. */
function pinAmbiguousTargets(nodes: readonly Node[]): void {
  const firstByReal = new Map<string, Node>();
  for (const node of nodes) {
    const first = firstByReal.get(node.source.real) ?? node;
    firstByReal.set(node.source.real, first);
    if (first === node) continue;
    for (const [one, other] of [
      [first, node],
      [node, first],
    ] as const) {
      const targets = new Map(other.links.map(({ reference, to }) => [reference.start, to.source.real]));
      for (const { reference, to } of one.links) if (targets.get(reference.start) !== to.source.real) to.pinned = true;
    }
  }
}

function isUntouchable(node: Node): boolean {
  const unparsed = node.scan.fault !== undefined && node.kind !== "page" && node.kind !== "svg";
  return node.error !== undefined || isOutside(node) || (unparsed && !isStandIn(node));
}

function importedOriginals(links: readonly Link[]): Node[] {
  const imports = links.filter(({ reference, to }) => reference.role === "load" && reference.target === to.path);
  return imports.map(({ to }) => to).filter(({ kind }) => kind === "script");
}

/**
 * A browser runs a module once for each URL. If one importer must keep its original name, so must all the others,
 * or the page would get two instances of it, each with its own state.
 */
function findHeld({ nodes, hiddenImports }: Graph): Set<Node> {
  const frozen = nodes.flatMap(({ links }) => importedOriginals(links.filter(({ reference }) => reference.frozen)));
  const held = new Set([
    ...nodes.filter(isUntouchable),
    ...[...frozen, ...hiddenImports].filter((node) => !isStandIn(node)),
  ]);
  for (const { kind, links } of held) {
    if (kind !== "script") continue;
    for (const script of importedOriginals(links)) if (!isStandIn(script)) held.add(script);
  }
  return held;
}

export function decideFates(graph: Graph): Fates {
  pinAmbiguousTargets(graph.nodes);
  const held = findHeld(graph);
  const reached = new Set(graph.entries.filter((node) => !held.has(node)));
  const hashed = new Set<Node>();
  const heldBack = new Set<Node>();
  for (const { links } of reached) {
    for (const link of links) {
      const { reference, to } = link;
      if (reference.role === "echo" || (reference.frozen && reference.target === to.path)) continue;
      const renamable = wantsHash(link) && (!to.pinned || isStandIn(to));
      if (held.has(to)) {
        if (renamable && !isUntouchable(to)) heldBack.add(to);
        continue;
      }
      reached.add(to);
      if (renamable) hashed.add(to);
    }
  }
  const edited = new Set([...reached].filter((node) => !hashed.has(node) && node.links.length > 0));
  return { hashed, edited, heldBack: [...heldBack] };
}
