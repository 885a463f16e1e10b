import { posix } from "node:path";
import { readChunks } from "@tools/core/chunks";
import { type Diagnostics, diagnose, ToolError } from "@tools/core/diagnostics";
import { comparePaths } from "@tools/core/paths";
import { xxh3Of } from "@tools/core/xxh3";
import { type EditedFile, editedChunks } from "../references/edited-file.ts";
import { type Edit, renameEdit } from "../references/edits.ts";
import { dependenciesFirst } from "./cycles.ts";
import type { Decisions } from "./decisions.ts";
import { isOriginalGone, type Link, type Node, wantsHash } from "./graph.ts";
import { type HashedNames, NO_HASH } from "./hashed-names.ts";
import type { Site } from "./site.ts";

/** The name and content that each file is to have. */
export class Plan {
  readonly decisions: Decisions;
  /** The files to hash, a cycle at a time, each after those that it refers to. */
  readonly order: Node[][];
  /** The path of each one's copy. */
  readonly copies = new Map<Node, string>();
  /** Those whose copy is not on the disk yet. */
  readonly unwritten: Node[] = [];
  readonly #site: Site;
  readonly #names: HashedNames;

  constructor(site: Site, decisions: Decisions, names: HashedNames, { errors }: Diagnostics) {
    this.decisions = decisions;
    this.#site = site;
    this.#names = names;
    const dependencies = ({ links }: Node): Node[] =>
      links.map(({ to }) => to).filter((to) => decisions.hashed.has(to));
    this.order = dependenciesFirst(decisions.hashed, dependencies);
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

  /** Whether its hash is unknown, as it or a file that it uses has an error. References to it wait for a later run. */
  isPostponed(node: Node): boolean {
    return node.error ? !this.decisions.keptNames.has(node) : this.decisions.hashed.has(node) && !this.copies.has(node);
  }

  /** Hashes after rewriting, so that a change reaches the name of all that depends on it. Returns those to write. */
  #name(group: Node[]): Node[] {
    const [first] = group as [Node];
    const isCycle = group.length > 1 || first.links.some(({ to }) => to === first);
    const digest = isCycle ? this.#cycleDigest(group) : this.#digest(first);
    for (const node of group) this.copies.set(node, this.#names.pathFor(node.path, digest));
    return group.filter((node) => this.#needsWriting(node, isCycle ? undefined : digest));
  }

  #digest(node: Node): string {
    const content = this.contentOf(node);
    return content.edits.length === 0 ? node.scan.digest : xxh3Of(editedChunks(content));
  }

  /** One hash for files that refer to each other. It is taken with zeros where that hash will go, so earlier names do not count. */
  #cycleDigest(group: Node[]): string {
    for (const node of group) this.copies.set(node, this.#names.pathFor(node.path, NO_HASH));
    const members = group.toSorted((a, b) => comparePaths(a.path, b.path));
    return xxh3Of(members.map((node) => Buffer.from(`${posix.basename(node.path)}\0${this.#digest(node)}`)));
  }

  /** Throws if other bytes have the copy's name. `digest` is that of the content; a file in a cycle has none of its own. */
  #needsWriting(node: Node, digest: string | undefined): boolean {
    const path = this.copies.get(node) as string;
    const existing = this.#site.files.get(path);
    if (!existing) return true;
    const present = xxh3Of(readChunks(existing.path));
    if (present === (digest ?? this.#digest(node))) return false;
    const isOurs = this.#site.copiesOf(node.path).includes(path) && existing !== node.source;
    // A copy that does not give its own hash was damaged.
    if (isOurs && digest && this.#names.pathFor(node.path, present) !== path) return true;
    const remedy = "Remove it, or give a greater --length.";
    throw new ToolError({ file: existing.path, cause: `is in the way of a different copy of ${node.path}`, remedy });
  }

  /** The path that a reference should name, if it can be rewritten. */
  destinationOf(link: Link): string {
    const { reference, to } = link;
    if (this.isPostponed(to) || (reference.role === "link" && !wantsHash(link))) return reference.target;
    return this.pathOf(to);
  }

  /** The path that pages are to load a file by. */
  pathOf(node: Node): string {
    const hasOnlyCopy = isOriginalGone(node) && !this.decisions.restored.has(node);
    return this.copies.get(node) ?? (hasOnlyCopy ? node.source.below : node.path);
  }

  /** Whether the references in a file are brought up to date. */
  rewrites(node: Node): boolean {
    const { hashed, edited, restored } = this.decisions;
    return hashed.has(node) || edited.has(node) || restored.has(node);
  }

  /** The node's source with every reference brought up to date. */
  contentOf(node: Node, moreEdits: readonly Edit[] = []): EditedFile {
    const links = this.rewrites(node) ? node.links : [];
    const edits = links.flatMap((link) => renameEdit(link.reference, this.destinationOf(link)) ?? []);
    const { digest, layout, policyHashes } = node.scan;
    const { source, kind } = node;
    return { file: source.path, kind, digest, layout, policyHashes, edits: [...edits, ...moreEdits] };
  }
}
