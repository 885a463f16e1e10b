import {
  type Explanation,
  type Graph,
  isOriginalGone,
  isOutside,
  isReadOnly,
  isStuckOnCopy,
  isUnparsed,
  type Link,
  type Node,
  reachableFrom,
  wantsHash,
} from "./graph.ts";
import { findKeptNames } from "./kept-names.ts";
import { isInPackage, type Site } from "./site.ts";

/** What becomes of each file. One that is in none of the three sets is left untouched. */
export interface Decisions {
  /** Rewritten into a copy with a hashed name. */
  hashed: Set<Node>;
  /** Rewritten under its own name. */
  edited: Set<Node>;
  /** Written back under its own name, from its copy: an earlier run removed an original that is needed. */
  restored: Set<Node>;
  keptNames: Map<Node, Explanation>;
}

/** The files whose bytes must stay, each with a clause that says why. What they refer to keeps its name. */
function findKeptBytes(graph: Graph, used: ReadonlySet<Node>, possible: ReadonlySet<Node>): Map<Node, string> {
  const checked = new Set(graph.checkedByScript);
  for (const from of graph.nodes)
    for (const { reference, to } of from.links)
      if (reference.integrity?.value && (reference.readOnly || isReadOnly(from))) checked.add(to);
  const whyOf = (node: Node): string | undefined => {
    if (node.fingerprinted) return "is fingerprinted";
    if (isOutside(node)) return isInPackage(node.path) ? "is in node_modules" : "lies outside the site";
    if (isUnparsed(node)) return "cannot be parsed";
    if (node.checkedByWorker) return "has a hash that a service worker checks";
    if (checked.has(node) && node.kind !== "page") return "has an integrity value that cannot be renewed";
    // We do not know how it is loaded, or even that it is.
    return possible.has(node) && !used.has(node) ? "may be loaded by a script" : undefined;
  };
  const keptBytes = new Map<Node, string>();
  for (const node of graph.nodes) {
    const why = whyOf(node);
    if (why) keptBytes.set(node, why);
  }
  return keptBytes;
}

/** A file gets a new name only if every user of its name gets it too. */
export function decide(site: Site, graph: Graph): Decisions {
  const leadsOn = (link: Link, from: Node): boolean => link.reference.role !== "label" && !isStuckOnCopy(link, from);
  const used = reachableFrom(graph.entries, (link, from) => leadsOn(link, from) && link.reference.role !== "hint");
  const possible = reachableFrom([...used, ...graph.named.keys()], leadsOn);
  const keptNames = findKeptNames({ site, graph, keptBytes: findKeptBytes(graph, used, possible) });

  const decisions: Decisions = { hashed: new Set(), edited: new Set(), restored: new Set(), keptNames };
  for (const from of used)
    for (const link of from.links)
      if (leadsOn(link, from) && wantsHash(link) && !keptNames.has(link.to)) decisions.hashed.add(link.to);
  for (const node of possible) {
    if (isReadOnly(node) || decisions.hashed.has(node)) continue;
    if (isOriginalGone(node)) decisions.restored.add(node);
    else if (node.links.length > 0) decisions.edited.add(node);
  }
  return decisions;
}
