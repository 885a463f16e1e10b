import type { Diagnostic } from "@tools/core/diagnostics";
import { formatCount } from "@tools/core/messages";
import { comparePaths } from "@tools/core/paths";
import type { SiteUrls } from "@tools/core/site-url";
import { algorithmsIn, formatIntegrity, integrityHolds, type SriAlgorithm } from "../integrity.ts";
import { editedChunks } from "../references/edited-file.ts";
import type { Edit } from "../references/edits.ts";
import type { IntegritySlot } from "../references/scan-result.ts";
import { runsOnServer } from "./fixed-names.ts";
import {
  type Explanation,
  type Graph,
  isLoad,
  isOutside,
  type Link,
  type Node,
  namesCopy,
  reachableFrom,
} from "./graph.ts";
import { blocksInlineScripts, importedModules, importMapEdits, moduleKey } from "./import-map.ts";
import { lazyDigests } from "./lazy-digests.ts";
import type { Plan } from "./plan.ts";
import { readHeaderFiles } from "./read-site.ts";
import type { Site } from "./site.ts";

/** What `--sri` and its flags ask for. */
export interface SriSettings {
  algorithms: readonly SriAlgorithm[];
  isSpared(path: string): boolean;
  /** Present with `--sri-imports`. */
  importUrls?: SiteUrls;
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

function removeValue(slot: IntegritySlot): Edit {
  return slot.cuts ? { ...slot.cuts.both, text: "" } : setValue(slot, "");
}

const isHint = ({ tag }: IntegritySlot): boolean => tag === "preload" || tag === "modulepreload";

/** Makes the integrity values in pages fit the planned bytes. Without `sri`, it only looks after those that exist. */
export class IntegrityEditor {
  /** The scripts and stylesheets to which `--sri` gave no value on some page. */
  readonly skipped = new Map<Node, Explanation>();
  readonly #site: Site;
  readonly #graph: Graph;
  readonly #plan: Plan;
  readonly #sri: SriSettings | undefined;
  readonly #digestsOf = lazyDigests((node) => editedChunks(this.#plan.contentOf(node)));
  /** The scripts that point a `link` at another stylesheet. A bundler's runtime looks links up for other ends. */
  readonly #switchers: Set<Node>;
  /** The header file whose policy would block a new import map. */
  readonly #strictHeaders: string | undefined;
  /** What to warn of: files that got a value though it may break them, and pages whose imports got none. */
  readonly #doubts = { excluded: new Set<Node>(), absolute: new Set<Node>(), blocked: new Set<Node>() };

  constructor(site: Site, graph: Graph, plan: Plan, sri: SriSettings | undefined) {
    this.#site = site;
    this.#graph = graph;
    this.#plan = plan;
    this.#sri = sri;
    this.#switchers = new Set(
      graph.nodes.filter(({ fingerprinted, scan }) => !fingerprinted && scan.traits.switchesStylesheets),
    );
    if (sri?.importUrls)
      this.#strictHeaders = readHeaderFiles(site).find(({ text }) => blocksInlineScripts(text))?.file;
  }

  /** Why a file should have no value anywhere: what is served may differ from the bytes that we see. */
  #whyNotOnFile(node: Node): Explanation | undefined {
    if (this.#sri?.isSpared(node.path)) return { reason: "it matches --sri-exclude" };
    if (runsOnServer(node.path) || node.kind === "page") return { reason: "the server may run it" };
    return isOutside(node) ? { reason: "it is not part of the built site, and can change without a run" } : undefined;
  }

  #switcherOn(page: Node): Node | undefined {
    if (this.#switchers.size === 0) return undefined;
    return [...reachableFrom([page], (link) => isLoad(link) && link.to.kind === "script")].find((node) =>
      this.#switchers.has(node),
    );
  }

  /** Why a script or stylesheet should have no value on this page. */
  #whyNotOnTag({ reference, to }: Link, page: Node): Explanation | undefined {
    const finder = this.#graph.foundByScript.get(reference);
    if (finder) return { by: finder.path, reason: "may point its element at another file" };
    if (reference.integrity?.tag !== "stylesheet") return this.#whyNotOnFile(to);
    const switcher = this.#switcherOn(page);
    if (switcher) return { by: switcher.path, reason: "may point a link at another stylesheet" };
    if (page.scan.traits.preloadsStylesheets)
      return { by: page.path, reason: "has a router that preloads it without one" };
    return this.#whyNotOnFile(to);
  }

  #isKnown(node: Node): boolean {
    return !node.error && !this.#plan.isPostponed(node);
  }

  /** Whether this run or an earlier one changes what the link leads to. A killed run may have changed the file already. */
  #isChanged(link: Link): boolean {
    const { hashed, edited, restored } = this.#plan.decisions;
    const mayChange = ({ to }: Link): boolean => hashed.has(to) || this.#site.copiesOf(to.path).length > 0;
    const { to } = link;
    return namesCopy(link) || hashed.has(to) || restored.has(to) || (edited.has(to) && to.links.some(mayChange));
  }

  /** Whether a value that should not be there is one that `--sri` put there, as opposed to the site's author. */
  #isOurs(link: Link, { value }: IntegritySlot): boolean {
    const { to } = link;
    if (runsOnServer(to.path)) return integrityHolds(value, this.#digestsOf(to));
    return this.#sri?.isSpared(to.path) || (namesCopy(link) && !this.#plan.decisions.hashed.has(to));
  }

  /** With `algorithms` it sets a value. Without, it renews the one that is there. */
  #write({ to }: Link, slot: IntegritySlot, page: Node, algorithms?: readonly SriAlgorithm[]): Edit[] {
    const digests = this.#digestsOf(to);
    // A policy may allow a script by its integrity value. The two must then change together.
    const cited = page.scan.policyHashes.filter(({ digest, block }) => !block && slot.value.includes(digest));
    const edits = cited.map(({ start, end, algorithm }) => ({ start, end, text: digests(algorithm) }));
    const keepsAlgorithms = !algorithms || cited.length > 0;
    const value = formatIntegrity(keepsAlgorithms ? algorithmsIn(slot.value) : algorithms, digests);
    if (keepsAlgorithms && integrityHolds(slot.value, digests)) edits.length = 0;
    else if (value !== slot.value) edits.push(setValue(slot, value));
    return edits;
  }

  /**
   * Integrity needs `crossorigin` only on another origin. It is left off where a script names the file, since the script
   * may compare the tag with its own: React throws away a hydrated page whose link has gained that attribute.
   */
  #editCrossorigin(link: Link, { crossoriginAt: at, cuts }: IntegritySlot, sets: boolean): Edit[] {
    if (link.reference.absolute || !this.#graph.named.has(link.to))
      return sets && at !== undefined ? [{ start: at, end: at, text: ' crossorigin="anonymous"' }] : [];
    return namesCopy(link) && cuts?.crossorigin ? [{ ...cuts.crossorigin, text: "" }] : [];
  }

  /** Adds a file to `covered` if the page loads it with a value. A preload is of use only if it matches that request. */
  #editTag(link: Link, slot: IntegritySlot, page: Node, covered: Set<Node>): Edit[] {
    const { reference, to } = link;
    const why = slot.tag && !isHint(slot) ? this.#whyNotOnTag(link, page) : this.#whyNotOnFile(to);
    const isUnmatched = isHint(slot) && !covered.has(to);
    const hasValue = slot.value.trim() !== "";
    const isCited = page.scan.policyHashes.some(({ digest }) => slot.value.includes(digest));
    if (hasValue && (why || isUnmatched) && !isCited && this.#isOurs(link, slot)) return [removeValue(slot)];
    const sets = this.#sri && slot.tag && !why && !isUnmatched;
    if (slot.tag && !isHint(slot) && (sets || hasValue)) covered.add(to);
    const crossorigin = this.#editCrossorigin(link, slot, Boolean(sets));
    if (sets) {
      if (this.#site.isExcluded(to.path)) this.#doubts.excluded.add(to);
      if (reference.absolute) this.#doubts.absolute.add(to);
      return [...this.#write(link, slot, page, this.#sri?.algorithms), ...crossorigin];
    }
    return hasValue && to.kind !== "page" && this.#isChanged(link)
      ? [...this.#write(link, slot, page), ...crossorigin]
      : [];
  }

  #editImportMap(page: Node, covered: Set<Node>): Edit[] {
    const { algorithms = [], importUrls } = this.#sri ?? {};
    const slot = page.scan.importMap;
    if (!importUrls || !slot || page.kind !== "page") return [];
    const modules = importedModules(page).filter(({ node }) => this.#isKnown(node) && !this.#whyNotOnFile(node));
    const missing = modules.filter(({ listed }) => !listed);
    if (missing.length > 0 && (slot.readOnly || (slot.inside === "page" && this.#strictHeaders))) {
      this.#doubts.blocked.add(page);
      return [];
    }
    for (const { node } of modules) {
      covered.add(node);
      if (this.#site.isExcluded(node.path)) this.#doubts.excluded.add(node);
    }
    const entries = missing.map(({ node, suffix }): [string, string] => [
      moduleKey(page, this.#plan.pathOf(node), suffix, importUrls),
      formatIntegrity(algorithms, this.#digestsOf(node)),
    ]);
    entries.sort(([a], [b]) => comparePaths(a, b));
    return entries.length > 0 ? importMapEdits(page, slot, entries) : [];
  }

  editsFor(page: Node): Edit[] {
    const covered = new Set<Node>();
    const edits = this.#editImportMap(page, covered);
    for (const hints of [false, true]) {
      for (const link of page.links) {
        const { integrity: slot, readOnly } = link.reference;
        if (!slot || readOnly || isHint(slot) !== hints || !this.#isKnown(link.to)) continue;
        edits.push(...this.#editTag(link, slot, page, covered));
        const why = this.#sri && slot.tag && !hints && !covered.has(link.to) && this.#whyNotOnTag(link, page);
        if (why && !this.skipped.has(link.to)) this.skipped.set(link.to, why);
      }
    }
    // A script and its preload may cite the same hash of a policy.
    const hasPolicy = page.scan.policyHashes.length > 0;
    return hasPolicy ? [...new Map(edits.map((edit) => [edit.start + edit.text, edit])).values()] : edits;
  }

  /** One for each kind of doubt, once all pages are planned. */
  warnings(): Diagnostic[] {
    const warn = (nodes: Set<Node>, cause: string, remedy: (path: string) => string): Diagnostic[] => {
      const [first] = nodes;
      const others = nodes.size > 1 ? ` (likewise ${formatCount(nodes.size - 1, "other file")})` : "";
      return first ? [{ file: this.#site.locate(first.path), cause: cause + others, remedy: remedy(first.path) }] : [];
    };
    const { excluded, absolute, blocked } = this.#doubts;
    return [
      ...warn(
        excluded,
        "matches --exclude but has an integrity value, so browsers will refuse it if it is edited later",
        (path) => `If a deploy changes it, add --sri-exclude ${path}.`,
      ),
      ...warn(
        absolute,
        "has an integrity value on an absolute URL, which fails when the page is opened on another host, such as www. or a preview",
        (path) => `Use a URL without a host, send Access-Control-Allow-Origin, or add --sri-exclude ${path}.`,
      ),
      ...warn(
        blocked,
        "its imports got no integrity values: the Content Security Policy in _headers or .htaccess would block the import map",
        () => "Move the policy to a meta element, or leave out --sri-imports.",
      ),
    ];
  }
}
