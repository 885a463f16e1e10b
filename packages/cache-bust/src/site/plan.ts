import { posix } from "node:path";
import { type Diagnostics, diagnose, ToolError } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import { readChunks } from "../chunks.ts";
import { FINGERPRINT_LENGTH, fingerprintOf } from "../fingerprint.ts";
import { type Edit, renameEdit } from "../references/edits.ts";
import { type Rendition, render } from "../references/rendition.ts";
import { dependenciesFirst } from "./cycles.ts";
import type { Fates } from "./fates.ts";
import { isStandIn, type Link, type Node, wantsHash } from "./graph.ts";
import type { HashedNames } from "./hashed-names.ts";
import type { Site } from "./site.ts";

/** Stands for a cycle's hash while that is being worked out. */
const NO_HASH = "0".repeat(FINGERPRINT_LENGTH);

/** The name and content that each file is to have. */
export class Plan {
  readonly fates: Fates;
  /** The files to hash, a cycle at a time, each after those that it refers to. */
  readonly order: Node[][];
  /** The path of each one's copy. */
  readonly copies = new Map<Node, string>();
  /** Those whose copy is not on the disk yet. */
  readonly unwritten: Node[] = [];
  readonly #site: Site;
  readonly #names: HashedNames;

  constructor(site: Site, fates: Fates, names: HashedNames, { errors }: Diagnostics) {
    this.fates = fates;
    this.#site = site;
    this.#names = names;
    const dependencies = ({ links }: Node): Node[] => links.map(({ to }) => to).filter((to) => fates.hashed.has(to));
    this.order = dependenciesFirst(fates.hashed, dependencies);
    for (const group of this.order) {
      const members = new Set(group);
      if (group.some(({ links }) => links.some(({ to }) => !members.has(to) && this.isPostponed(to)))) continue;
      try {
        for (const node of this.#name(group)) this.unwritten.push(node);
      } catch (error) {
        errors.push(diagnose(error, group[0]?.source.path));
        for (const node of group) this.copies.delete(node);
      }
    }
  }

  /** An error, its own or a dependency's, hides the file's hash. References to it stay as they are until a later run. */
  isPostponed(node: Node): boolean {
    return node.error ? !node.pinned : this.fates.hashed.has(node) && !this.copies.has(node);
  }

  /** Hashes after rewriting, so that a change reaches the name of all that depends on it. Returns those to write. */
  #name(group: Node[]): Node[] {
    const [first] = group as [Node];
    const isCycle = group.length > 1 || first.links.some(({ to }) => to === first);
    const fingerprint = isCycle ? this.#cycleFingerprint(group) : this.#fingerprint(first);
    for (const node of group) this.copies.set(node, this.#names.pathFor(node.path, fingerprint));
    return group.filter((node) => this.#needsWriting(node, isCycle ? undefined : fingerprint));
  }

  #fingerprint(node: Node): string {
    const rendition = this.renditionOf(node);
    return rendition.edits.length === 0 ? node.scan.fingerprint : fingerprintOf(render(rendition));
  }

  /** Covers every member, spelled the same whether it is read from its original or from a copy that stands in. */
  #cycleFingerprint(group: Node[]): string {
    for (const node of group) this.copies.set(node, this.#names.pathFor(node.path, NO_HASH));
    const members = group.toSorted((a, b) => comparePaths(a.path, b.path));
    return fingerprintOf(
      members.map((node) => Buffer.from(`${posix.basename(node.path)}\0${this.#fingerprint(node)}`)),
    );
  }

  /** Throws if other bytes have the copy's name. `fingerprint` is that of the content, where the name comes from it. */
  #needsWriting(node: Node, fingerprint: string | undefined): boolean {
    const path = this.copies.get(node) as string;
    const occupant = this.#site.files.get(path);
    if (!occupant) return true;
    const present = fingerprintOf(readChunks(occupant.path));
    if (present === (fingerprint ?? this.#fingerprint(node))) return false;
    const isOurs = this.#site.copiesOf(node.path).includes(path) && occupant !== node.source;
    // A copy that no longer gives its own hash was damaged.
    if (isOurs && fingerprint && this.#names.pathFor(node.path, present) !== path) return true;
    const remedy = "Remove it, or give a greater --length.";
    throw new ToolError({ file: occupant.path, cause: `is in the way of a different copy of ${node.path}`, remedy });
  }

  /** The path that a link should name, were it free to change. */
  destinationOf(link: Link): string {
    const { reference, to } = link;
    if (this.isPostponed(to) || !(wantsHash(link) || reference.role === "echo")) return reference.target;
    return this.copies.get(to) ?? (isStandIn(to) ? to.source.below : to.path);
  }

  /** The node's source with every reference brought up to date. */
  renditionOf(node: Node, moreEdits: readonly Edit[] = []): Rendition {
    const links = this.fates.edited.has(node) || this.fates.hashed.has(node) ? node.links : [];
    const edits = links.flatMap((link) => renameEdit(link.reference, this.destinationOf(link)) ?? []);
    const { fingerprint, layout, policyHashes } = node.scan;
    const { source, kind } = node;
    return { file: source.path, kind, fingerprint, layout, policyHashes, edits: [...edits, ...moreEdits] };
  }
}
