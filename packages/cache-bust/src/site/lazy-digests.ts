import { digestsOf } from "../digest.ts";
import type { Digests, SriAlgorithm } from "../integrity.ts";
import type { Node } from "./graph.ts";

/** Works out the digests of each node's content when they are first needed. */
export function lazyDigests(contentOf: (node: Node) => Iterable<Uint8Array>): (node: Node) => Digests {
  const known = new Map<Node, Partial<Record<SriAlgorithm, string>>>();
  return (node) => (algorithm) => {
    const digests = known.get(node) ?? {};
    known.set(node, digests);
    digests[algorithm] ??= digestsOf(contentOf(node), [algorithm], "base64")[0] as string;
    return digests[algorithm];
  };
}
