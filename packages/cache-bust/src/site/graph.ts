import type { Diagnostic } from "@tools/core/diagnostics";
import type { FoundFile } from "@tools/core/walk";
import type { Kind, Reference, Scan } from "../references/scan-result.ts";

/** A file of the site, under its original path even if the original is gone. */
export interface Node {
  path: string;
  /** The original, or the copy that stands in for it. */
  source: FoundFile;
  kind: Kind | undefined;
  /** Empty for a file that did not need reading. */
  scan: Scan;
  /** Why it could not be read. */
  error?: Diagnostic;
  /** The references that lead to a file. */
  links: Link[];
  /** Its name must stay. */
  pinned: boolean;
  serviceWorker: boolean;
}

export interface Link {
  reference: Reference;
  to: Node;
}

export interface Graph {
  nodes: Node[];
  /** What is asked for by a known name: pages, service workers, manifests and excluded files. */
  entries: Node[];
  /** Scripts that may be imported in a way that cannot be rewritten. */
  hiddenImports: Set<Node>;
  isExcluded(path: string): boolean;
}

export function isStandIn(node: Node): boolean {
  return node.source.below !== node.path;
}

export function isOutside({ source }: Node): boolean {
  return source.outside || source.folderOutside;
}

/** Whether the link asks for a hashed name. A hyperlink does only if it has one already, or the original is gone. */
export function wantsHash({ reference: { role, target }, to }: Link): boolean {
  if (role === "echo") return false;
  return role === "load" || role === "source-map" || target !== to.path || isStandIn(to);
}
