import { posix } from "node:path";
import type { Pool } from "@tools/core/pool";
import { PARSE_LIMIT, sizeOf } from "@tools/core/read";
import { SiteUrls } from "@tools/core/site-url";
import { addTo } from "../groups.ts";
import { type Kind, kindOf } from "../references/kinds.ts";
import { fold } from "../references/name-search.ts";
import { type ScanSettings, scanJob } from "../references/scan-job.ts";
import { emptyScan, type Reference } from "../references/scan-result.ts";
import { findAmbiguousUrls } from "./custom-properties.ts";
import { findFingerprinted } from "./fingerprints.ts";
import { hasFixedName, isHostConfig } from "./fixed-names.ts";
import { type Explanation, type Graph, isOriginalGone, type Node, reachableFrom, wantsHash } from "./graph.ts";
import { UseMatcher } from "./indirect-uses.ts";
import { findElementsNamedByScripts } from "./named-elements.ts";
import type { Site } from "./site.ts";

const UNREAD = emptyScan("");

class Crawler {
  readonly #site: Site;
  readonly #settings: ScanSettings;
  readonly #matcher: UseMatcher;
  readonly #fingerprinted: Set<string>;
  readonly #nodes = new Map<string, Node>();
  readonly #entries = new Set<Node>();
  readonly #named = new Map<Node, Explanation>();
  readonly #checkedByScript = new Set<Node>();
  /** The indirect uses that have been matched. Many pages have the same inline script. */
  readonly #uses = new Set<string>();
  /** The files that may load scripts by any name, by how the paths of those begin. */
  readonly #loaders = new Map<string, Node>();
  /** The scripts and stylesheets that name each source map. */
  readonly #mapOwners = new Map<Node, Node[]>();
  readonly #queued = new Set<Node>();
  #unread: Node[] = [];

  constructor(site: Site, settings: ScanSettings) {
    this.#site = site;
    this.#settings = settings;
    this.#matcher = new UseMatcher(site);
    this.#fingerprinted = findFingerprinted(site.assets);
    for (const path of site.files.keys()) {
      const isEntry = kindOf(path) && (hasFixedName(path) || site.isExcluded(path)) && site.originalOf(path) === path;
      if (isEntry || isHostConfig(path)) this.#enter(this.#nodeAt(path) as Node);
    }
  }

  #nodeAt(target: string): Node | undefined {
    const path = this.#site.originalOf(target);
    const source = this.#nodes.has(path) ? undefined : this.#site.sourceOf(path);
    if (source) {
      const kind = this.#site.isExcluded(path) && sizeOf(source.path) > PARSE_LIMIT ? undefined : kindOf(path);
      this.#nodes.set(path, {
        path,
        source,
        kind,
        scan: UNREAD,
        links: [],
        fingerprinted: this.#fingerprinted.has(path),
      });
    }
    return this.#nodes.get(path);
  }

  /** JSON that is fetched or preloaded may hold URLs. The asset map names every original, and needs none. */
  #kindToRead({ path, source, kind }: Node): Kind | undefined {
    if (isHostConfig(path)) return "host-config";
    const isData = !kind && /\.json$/i.test(path) && path !== this.#site.assetMap && sizeOf(source.path) <= PARSE_LIMIT;
    return isData ? "data" : kind;
  }

  #queue(node: Node): void {
    if (!this.#queued.has(node)) this.#unread.push(node);
    this.#queued.add(node);
  }

  #enter(node: Node): void {
    this.#entries.add(node);
    this.#queue(node);
  }

  /** Notes that a file may be used under its present name. What it refers to then matters too. */
  #name(path: string, by: Node, reason: string): Node | undefined {
    const node = this.#site.originalOf(path) === path ? this.#nodeAt(path) : undefined;
    if (!node) return undefined;
    if (!this.#named.has(node)) this.#named.set(node, { by: by.path, reason });
    if (this.#kindToRead(node) || isOriginalGone(node)) this.#queue(node);
    return node;
  }

  /** A source map's `file` is often a bare name, even where the map lies in another folder than its owner. */
  #aimAtOwner(map: Node, reference: Reference): void {
    for (const { path } of this.#mapOwners.get(map) ?? []) {
      const beside = posix.join(posix.dirname(path), posix.basename(reference.target));
      if (this.#site.originalOf(beside) === path) reference.target = beside;
    }
  }

  #follow(from: Node, reference: Reference): void {
    const { role } = reference;
    if (role === "label") this.#aimAtOwner(from, reference);
    const to = this.#nodeAt(reference.target);
    if (!to) {
      // The script that reads it must look for that name in some other folder.
      if (reference.optional)
        from.scan.indirectUses.push({ kind: "name", path: fold(`/${posix.basename(reference.target)}`) });
      return;
    }
    const link = { reference, to };
    from.links.push(link);
    if (role === "manifest" || role === "source-map") to.kind ??= role;
    if (role === "source-map") addTo(this.#mapOwners, to, from);
    const { value, tag } = reference.integrity ?? {};
    const needsDigest = value || tag || isOriginalGone(to) || (wantsHash(link) && !to.fingerprinted);
    const mayRefer = role === "link" || role === "address" ? to.kind : role !== "label" && this.#kindToRead(to);
    if (needsDigest || mayRefer) this.#queue(to);
  }

  #followIndirectUses(from: Node): void {
    const { indirectUses, traits } = from.scan;
    for (const use of indirectUses) {
      const key = JSON.stringify([use, traits.holdsIntegrity]);
      if (this.#uses.has(key)) continue;
      this.#uses.add(key);
      if (use.kind === "loader") this.#loaders.set(use.start, from);
      const { paths, reason } = this.#matcher.match(use);
      for (const node of paths.flatMap((path) => this.#name(path, from, reason) ?? [])) {
        if (use.kind === "worker") this.#enter(node);
        if (traits.holdsIntegrity) this.#checkedByScript.add(node);
      }
    }
  }

  async #readQueued(pool: Pool): Promise<void> {
    while (this.#unread.length > 0) {
      const round = this.#unread;
      this.#unread = [];
      const tasks = round.map((node) => ({ path: node.path, file: node.source.path, kind: this.#kindToRead(node) }));
      for (const [at, { result, error }] of (await pool.run(scanJob, tasks, this.#settings)).entries()) {
        Object.assign(round[at] as Node, error ? { error } : { scan: result });
        for (const [prefix, folder] of result?.folderMappings ?? []) this.#matcher.addFolderMapping(prefix, folder);
      }
      for (const node of round) for (const reference of node.scan.references) this.#follow(node, reference);
      for (const node of round) this.#followIndirectUses(node);
    }
  }

  #followCustomProperties(nodes: Node[]): void {
    const reason = "has it in a custom property, whose URL depends on where it is used";
    for (const { from, reference, paths } of findAmbiguousUrls(nodes, this.#site, new SiteUrls(this.#settings))) {
      const found = paths.flatMap((path) => this.#name(path, from, reason) ?? []);
      if (reference && found.length > 0) reference.optional = true;
    }
  }

  /**
   * Nothing refers to a webpack chunk, since the loader puts its name together; nor to the dark theme that a script
   * swaps in for the light one. Such files still use the names of others.
   */
  #followUnreferenced(foundByScript: Graph["foundByScript"]): void {
    const stylesheets = [...foundByScript].filter(([{ integrity }]) => integrity?.tag === "stylesheet");
    const themeFolders = new Map(stylesheets.map(([{ target }, script]) => [posix.dirname(target), script]));
    for (const path of this.#site.assets) {
      const kind = kindOf(path);
      const isChunk = kind === "script" || (kind === "style" && this.#fingerprinted.has(path));
      const loader = isChunk ? [...this.#loaders].find(([start]) => path.startsWith(start))?.[1] : undefined;
      const script = loader ?? (kind === "style" ? themeFolders.get(posix.dirname(path)) : undefined);
      if (script && this.#site.files.has(path) && !this.#queued.has(this.#nodeAt(path) as Node))
        this.#name(path, script, "may load it by a computed name");
    }
  }

  async crawl(pool: Pool): Promise<Graph> {
    let foundByScript: Graph["foundByScript"];
    do {
      await this.#readQueued(pool);
      const nodes = [...this.#nodes.values()];
      foundByScript = findElementsNamedByScripts(nodes);
      this.#followCustomProperties(nodes);
      this.#followUnreferenced(foundByScript);
    } while (this.#unread.length > 0);
    return {
      nodes: [...this.#nodes.values()],
      entries: [...this.#entries],
      referenced: reachableFrom(this.#entries, ({ reference }) => reference.role !== "label"),
      named: this.#named,
      checkedByScript: this.#checkedByScript,
      foundByScript,
    };
  }
}

/** Reads the pages, then what they use or may use, and so on. Other files are not opened. */
export function crawl(site: Site, pool: Pool, settings: ScanSettings): Promise<Graph> {
  return new Crawler(site, settings).crawl(pool);
}
