import { attributeValue, findAttribute, unescapeAttribute } from "./attributes.ts";
import type { Span, StartTag } from "./token-types.ts";

type CspAlgorithm = "sha256" | "sha384" | "sha512";

/** Its span is that of the digest as written, after `sha256-`. */
export interface CspHash extends Span {
  algorithm: CspAlgorithm;
  /** In standard base64 with padding, however the policy spells it. */
  digest: string;
}

/** Template engines write `+`, `/` and `=` as references. A reference to a quote ends the digest. */
const HASH_SOURCE =
  /\b(sha(?:256|384|512))-((?:[\w+/=-]|&#0*(?:43|47|61);|&#x0*(?:2b|2f|3d);|&(?:plus|sol|equals);)+)/gi;

/** The hashes in a policy, or in a file that holds policies. `offset` is added to their spans. */
export function findCspHashes(policy: string, offset = 0): CspHash[] {
  return Array.from(policy.matchAll(HASH_SOURCE), ({ 0: whole, 1: algorithm = "", 2: written = "", index }) => ({
    algorithm: algorithm.toLowerCase() as CspAlgorithm,
    digest: Buffer.from(unescapeAttribute(written), "base64").toString("base64"),
    start: offset + index + whole.length - written.length,
    end: offset + index + whole.length,
  }));
}

/** The hashes that a tag declares, which is none unless it is a `meta` with a Content Security Policy. */
export function metaCspHashes(source: string, tag: StartTag): CspHash[] {
  const content = tag.name === "meta" ? findAttribute(tag, "content") : undefined;
  if (!content || !/^content-security-policy/i.test(attributeValue(source, tag, "http-equiv") ?? "")) return [];
  return findCspHashes(source.slice(content.valueStart, content.valueEnd), content.valueStart);
}

/** The digest that allows an inline script or style. `text` is real text; browsers hash it as the parser leaves it. */
export function cspDigest(algorithm: CspAlgorithm, text: string): string {
  const parsed = text.replace(/\r\n?/g, "\n").replaceAll("\0", "\ufffd");
  return process.getBuiltinModule("node:crypto").createHash(algorithm).update(parsed).digest("base64");
}
