import { digestsOf } from "../digest.ts";
import { algorithmsIn, type Digests, formatIntegrity, integrityHolds, type SriAlgorithm } from "../integrity.ts";
import type { Edit } from "../references/edits.ts";
import { render } from "../references/rendition.ts";
import type { IntegritySlot } from "../references/scan-result.ts";
import { isOutside, type Link, type Node } from "./graph.ts";
import type { Plan } from "./plan.ts";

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

function setValue({ start, end, form }: IntegritySlot, value: string): Edit {
  const text = {
    quoted: value,
    unquoted: /[ =]/.test(value) ? `"${value}"` : value,
    valueless: `integrity="${value}"`,
    absent: ` integrity="${value}"`,
  }[form];
  return { start, end, text };
}

/** Gives the edits that make a page's integrity values fit the planned bytes. `wanted` is absent without `--sri`. */
export function integrityEditor(plan: Plan, wanted: readonly SriAlgorithm[] | undefined): (page: Node) => Edit[] {
  const digestsFor = lazyDigests((node) => render(plan.renditionOf(node)));

  /** Not whether it changes in this run: a run that was killed may have changed it already. */
  const isRewritten = (link: Link): boolean =>
    link.reference.target !== link.to.path ||
    plan.fates.hashed.has(link.to) ||
    (plan.fates.edited.has(link.to) && link.to.links.some((inner) => plan.destinationOf(inner) !== inner.to.path));

  const editsFor = (link: Link, { scan }: Node): Edit[] => {
    const { integrity: slot, frozen } = link.reference;
    if (!slot || frozen || link.to.error || plan.isPostponed(link.to) || link.to.kind === "page") return [];
    // What lies outside can change without a run, and a stale value would block it.
    const setting = slot.settable && !isOutside(link.to) ? wanted : undefined;
    if (!setting && !(slot.value.trim() !== "" && isRewritten(link))) return [];
    const digests = digestsFor(link.to);
    // A policy may allow a script by its integrity value. The two must then change together.
    const cited = scan.policyHashes.filter(({ digest, block }) => !block && slot.value.includes(digest));
    const edits = cited.map(({ start, end, algorithm }) => ({ start, end, text: digests(algorithm) }));
    const keepsAlgorithms = !setting || cited.length > 0;
    const value = formatIntegrity(keepsAlgorithms ? algorithmsIn(slot.value) : setting, digests);
    if (keepsAlgorithms && integrityHolds(slot.value, digests)) edits.length = 0;
    else if (value !== slot.value) edits.push(setValue(slot, value));
    const { crossoriginAt: at } = slot;
    return setting && at !== undefined ? [...edits, { start: at, end: at, text: ' crossorigin="anonymous"' }] : edits;
  };

  return (page) => {
    // A script and its preload may cite the same hash of a policy.
    const edits = page.links.flatMap((link) => editsFor(link, page));
    return page.scan.policyHashes.length === 0
      ? edits
      : [...new Map(edits.map((edit) => [edit.start + edit.text, edit])).values()];
  };
}
