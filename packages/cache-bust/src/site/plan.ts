import { posix } from "node:path";
import { type Diagnostics, diagnose, ToolError } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import { readChunks } from "../chunks.ts";
import { createFingerprint, fingerprintOf } from "../fingerprint.ts";
import { type Edit, renameEdit } from "../references/edits.ts";
import { type Rendition, render } from "../references/rendition.ts";
import { dependenciesFirst } from "./cycles.ts";
import type { Fates } from "./fates.ts";
import { isStandIn, type Link, type Node, wantsHash } from "./graph.ts";
import type { HashedNames } from "./hashed-names.ts";
import type { Site } from "./site.ts";

/** Stands for a cycle's hash while that is being worked out. */
const NO_HASH = "0".repeat(16);

/** The name and content that each file is to have. */
export class Plan {
  readonly fates: Fates;
  /** The hashed files, a cycle at a time, each after those that it refers to. */
  readonly order: Node[][];
  /** Hashed files whose copy is not on the disk yet. */
  readonly unwritten = new Set<Node>();
  /** Files that cannot be given their planned content. */
  readonly failed = new Set<Node>();
  readonly #site: Site;
  readonly #names: HashedNames;
  readonly #paths = new Map<Node, string>();

  constructor(site: Site, fates: Fates, names: HashedNames, { errors }: Diagnostics) {
    this.fates = fates;
    this.#site = site;
    this.#names = names;
    const dependencies = ({ links }: Node): Node[] => links.map(({ to }) => to).filter((to) => fates.hashed.has(to));
    this.order = dependenciesFirst(fates.hashed, dependencies);
    for (const group of this.order) {
      try {
        if (!this.spreadFailure(group)) this.#name(group);
      } catch (error) {
        errors.push(diagnose(error, group[0]?.source.path));
        for (const node of group) this.failed.add(node);
      }
    }
  }

  /** Hashes after rewriting, so that a change reaches the names of all that depends on it. */
  #name(group: Node[]): void {
    const [first] = group as [Node];
    const isCycle = group.length > 1 || first.links.some(({ to }) => to === first);
    const fingerprint = isCycle ? this.#cycleFingerprint(group) : this.#fingerprint(first);
    for (const node of group) this.#paths.set(node, this.#names.pathFor(node.path, fingerprint));
    for (const node of group) {
      const path = this.pathOf(node);
      const occupant = this.#site.files.get(path);
      const present = occupant && fingerprintOf(readChunks(occupant.path));
      if (present === (isCycle ? this.#fingerprint(node) : fingerprint)) continue;
      // A copy of ours that no longer gives its own hash was damaged, and is written again. Anything else is a clash.
      const isOurs = this.#site.copiesOf(node.path).includes(path) && occupant !== node.source;
      if (present && !(isOurs && !isCycle && this.#names.pathFor(node.path, present) !== path)) {
        const remedy = "Remove it, or give a greater --length.";
        throw new ToolError({
          file: occupant.path,
          cause: `is in the way of a different copy of ${node.path}`,
          remedy,
        });
      }
      this.unwritten.add(node);
    }
  }

  #fingerprint(node: Node): string {
    const rendition = this.renditionOf(node);
    return rendition.edits.length === 0 ? node.scan.fingerprint : fingerprintOf(render(rendition));
  }

  /** Covers every member, spelled the same whether it is read from its original or from a copy that stands in. */
  #cycleFingerprint(group: Node[]): string {
    for (const node of group) this.#paths.set(node, this.#names.pathFor(node.path, NO_HASH));
    const hasher = createFingerprint();
    for (const node of group.toSorted((a, b) => comparePaths(a.path, b.path)))
      hasher.update(Buffer.from(`${posix.basename(node.path)}\0${this.#fingerprint(node)}`));
    return hasher.digest("hex");
  }

  /** Fails the whole group if any member has failed, or counts on the planned content of a file that has. */
  spreadFailure(group: readonly Node[]): boolean {
    const isBroken = ({ reference, to }: Link): boolean =>
      this.failed.has(to) && (this.fates.hashed.has(to) || reference.integrity !== undefined);
    const fails = this.failed.size > 0 && group.some((node) => this.failed.has(node) || node.links.some(isBroken));
    if (fails) for (const node of group) this.failed.add(node);
    return fails;
  }

  /** Where the node will be served from. One that cannot be read stays with the last copy that could. */
  pathOf(node: Node): string {
    const lastCopy = node.error || isStandIn(node) ? this.#site.copiesOf(node.path).at(-1) : undefined;
    return this.#paths.get(node) ?? lastCopy ?? node.path;
  }

  /** Each hashed file that has not failed, with the path of its copy. */
  copies(): [Node, string][] {
    return [...this.#paths].filter(([node]) => !this.failed.has(node));
  }

  /** The path that a link should name, were it free to change. */
  destinationOf(link: Link): string {
    return wantsHash(link) || link.reference.role === "echo" ? this.pathOf(link.to) : link.reference.target;
  }

  /** The node's source with every reference brought up to date. */
  renditionOf(node: Node, moreEdits: readonly Edit[] = []): Rendition {
    const { hashed, edited } = this.fates;
    const links = hashed.has(node) || edited.has(node) ? node.links : [];
    const edits = links.flatMap((link) => renameEdit(link.reference, this.destinationOf(link)) ?? []);
    const { fingerprint, policyHashes } = node.scan;
    return { file: node.source.path, kind: node.kind, fingerprint, policyHashes, edits: [...edits, ...moreEdits] };
  }
}
