import type { Reference } from "../references/scan-result.ts";
import type { Node } from "./graph.ts";

/**
 * The references whose element a script may look up by its id or class, each with that script. A theme switch reads such
 * a link's URL to make another, or replaces it. An image counts only for a script that makes URLs from `src`, since
 * most that look one up just move or hide it.
 */
export function findElementsNamedByScripts(nodes: readonly Node[]): Map<Reference, Node> {
  const references = nodes.flatMap(({ scan }) => scan.references.filter(({ element }) => element));
  const names = new Set(references.flatMap(({ element }) => element?.names ?? []));
  const anyScript = new Map<string, Node>();
  const derivingScript = new Map<string, Node>();
  for (const node of nodes) {
    for (const word of node.scan.words) {
      if (!names.has(word)) continue;
      if (!anyScript.has(word)) anyScript.set(word, node);
      if (node.scan.traits.derivesUrls && !derivingScript.has(word)) derivingScript.set(word, node);
    }
  }
  const found = new Map<Reference, Node>();
  for (const reference of references) {
    const scripts = reference.element?.isImage ? derivingScript : anyScript;
    const script = reference.element?.names.map((name) => scripts.get(name)).find(Boolean);
    if (script) found.set(reference, script);
  }
  return found;
}
