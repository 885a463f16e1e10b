import type { Diagnostic } from "@tools/core/diagnostics";
import type { FoundFile } from "@tools/core/walk";
import type { Kind } from "../references/kinds.ts";
import type { Reference, Scan } from "../references/scan-result.ts";

/** A file of the site, under its original path even if the original is gone. */
export interface Node {
  path: string;
  /** What is read: the original or, where `--rename` removed that, its newest copy. */
  source: FoundFile;
  kind: Kind | undefined;
  /** Empty for a file that did not need reading. */
  scan: Scan;
  /** Why it could not be read. */
  error?: Diagnostic;
  /** Its references that lead to a file. */
  links: Link[];
  /** Its name holds a hash that is not ours. */
  fingerprinted: boolean;
  /** A service worker checks its bytes against a hash. */
  checkedByWorker?: true;
}

export interface Link {
  reference: Reference;
  to: Node;
}

/** Why a file was left as it is. With `by`, the two read as one clause: "js/app.js" and "names it in a string". */
export interface Explanation {
  /** The path in the site of the file that is the cause, if there is one. */
  by?: string;
  reason: string;
}

export interface Graph {
  /** Every file that a page uses or may use. */
  nodes: Node[];
  /** What is asked for from outside: pages, service workers, manifests and excluded files. */
  entries: Node[];
  /** The files that URLs lead to from the entries, as opposed to those that a script only may load. */
  referenced: Set<Node>;
  /** The files that something may use by a name that we cannot rewrite. */
  named: Map<Node, Explanation>;
  /** Those of them for which a script holds an integrity value of its own. */
  checkedByScript: Set<Node>;
  /** The references whose element a script may look up and change, each with that script. */
  foundByScript: Map<Reference, Node>;
}

export function isOriginalGone(node: Node): boolean {
  return node.source.below !== node.path;
}

/** Whether it lies where we never write: behind a link that leaves the site, or in `node_modules`. */
export function isOutside({ source }: Node): boolean {
  return source.outside || source.folderOutside;
}

/** A page is read tag by tag, so a fault in one of its scripts does not concern the rest. */
export function isUnparsed({ scan, kind }: Node): boolean {
  return scan.fault !== undefined && kind !== "page" && kind !== "svg";
}

/** Whether nothing may be written to the file, not even to undo an earlier run. */
export function isReadOnly(node: Node): boolean {
  if (node.checkedByWorker) return true;
  return (
    node.error !== undefined || isOutside(node) || isUnparsed(node) || (node.fingerprinted && !isOriginalGone(node))
  );
}

/** Whether the link names a hashed copy that an earlier run made. */
export function namesCopy({ reference, to }: Link): boolean {
  return reference.target !== to.path;
}

/** Whether the link names a copy and cannot be changed. It then needs that copy, and says nothing about the original. */
export function isStuckOnCopy(link: Link, from: Node): boolean {
  return namesCopy(link) && (link.reference.readOnly === true || isReadOnly(from));
}

export function isLoad({ reference: { role } }: Link): boolean {
  return role === "load" || role === "source-map";
}

/** Whether the link asks for a hashed name. A hyperlink does only if it has one already, or the original is gone. */
export function wantsHash(link: Link): boolean {
  return isLoad(link) || (link.reference.role === "link" && (namesCopy(link) || isOriginalGone(link.to)));
}

/** The given nodes, and all that they lead to through the links that `follows` accepts. */
export function reachableFrom(start: Iterable<Node>, follows: (link: Link, from: Node) => boolean): Set<Node> {
  const found = new Set(start);
  for (const node of found) for (const link of node.links) if (follows(link, node)) found.add(link.to);
  return found;
}
