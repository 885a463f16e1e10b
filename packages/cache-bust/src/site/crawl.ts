import { posix } from "node:path";
import type { Pool } from "@tools/core/pool";
import { PARSE_LIMIT, sizeOf } from "@tools/core/read";
import { type ScanSettings, scanJob } from "../references/scan-job.ts";
import { emptyScan, kindOf, type Reference } from "../references/scan-result.ts";
import { hasFixedName, isServiceWorkerName } from "./fixed-names.ts";
import { type Graph, type Node, wantsHash } from "./graph.ts";
import { NameSearch } from "./mentions.ts";
import type { Site } from "./site.ts";

const UNREAD = emptyScan("");

class Crawler {
  readonly #site: Site;
  readonly #isExcluded: (path: string) => boolean;
  readonly #nodes = new Map<string, Node>();
  readonly #entries = new Set<Node>();
  readonly #hiddenImports = new Set<Node>();
  readonly #scripts: string[];
  #scriptNames: NameSearch | undefined;
  /** Folders by the prefix that an import map gives them. Maps are in pages, which are all read first. */
  readonly #mappedFolders = new Map<string, Set<string>>();
  readonly #workerNames = new Set<string>();
  readonly #computedStarts = new Set<string>();
  /** The scripts and stylesheets that name each source map. */
  readonly #mapOwners = new Map<Node, Node[]>();
  readonly #asked = new Set<Node>();
  #unread: Node[] = [];

  constructor(site: Site, isExcluded: (path: string) => boolean) {
    this.#site = site;
    this.#isExcluded = isExcluded;
    this.#scripts = [...site.files.keys()].filter((path) => kindOf(path) === "script");
    for (const path of site.files.keys()) {
      const isEntry = kindOf(path) && (hasFixedName(path) || isExcluded(path)) && site.originalOf(path) === path;
      if (isEntry) this.#enter(this.#nodeAt(path) as Node);
    }
  }

  #nodeAt(target: string): Node | undefined {
    const path = this.#site.originalOf(target);
    const source = this.#site.sourceOf(path);
    if (source && !this.#nodes.has(path)) {
      const excluded = this.#isExcluded(path);
      this.#nodes.set(path, {
        path,
        source,
        kind: excluded && sizeOf(source.path) > PARSE_LIMIT ? undefined : kindOf(path),
        scan: UNREAD,
        links: [],
        pinned: excluded || hasFixedName(path),
        serviceWorker: isServiceWorkerName(path),
      });
    }
    return this.#nodes.get(path);
  }

  #ask(node: Node): void {
    if (!this.#asked.has(node)) this.#unread.push(node);
    this.#asked.add(node);
  }

  #enter(node: Node): void {
    node.pinned = true;
    this.#entries.add(node);
    this.#ask(node);
  }

  /** A source map's `file` is often a bare name, even where the map lies in another folder than its owner. */
  #aimAtOwner(map: Node, reference: Reference): void {
    for (const { path } of this.#mapOwners.get(map) ?? []) {
      const beside = posix.join(posix.dirname(path), posix.basename(reference.target));
      if (this.#site.originalOf(beside) === path) reference.target = beside;
    }
  }

  #follow(from: Node, reference: Reference): void {
    if (reference.role === "echo") this.#aimAtOwner(from, reference);
    const to = this.#nodeAt(reference.target);
    if (!to) return;
    const { role } = reference;
    const link = { reference, to };
    from.links.push(link);
    if (role === "manifest" || role === "source-map") to.kind ??= role;
    if (role === "manifest" || role === "worker" || role === "pin") to.pinned = true;
    if (role === "source-map") this.#mapOwners.set(to, [...(this.#mapOwners.get(to) ?? []), from]);
    if (role === "worker") to.serviceWorker = true;
    if (wantsHash(link) || (to.kind && role !== "echo")) this.#ask(to);
  }

  /** The nodes of the scripts among `paths`, passing over hashed copies. */
  #originalScripts(paths: readonly string[]): Node[] {
    const originals = paths.filter((path) => kindOf(path) === "script" && this.#site.originalOf(path) === path);
    return originals.flatMap((path) => this.#nodeAt(path) ?? []);
  }

  /** Finds the scripts that a file reaches by other ways than a URL that we can resolve. */
  #followIndirect({ scan }: Node): void {
    for (const name of scan.workerNames) {
      if (this.#workerNames.has(name)) continue;
      this.#workerNames.add(name);
      for (const worker of this.#originalScripts(this.#scripts.filter((path) => posix.basename(path) === name))) {
        worker.serviceWorker = true;
        this.#enter(worker);
      }
    }
    const named = scan.unparsedScripts.flatMap((text) => {
      this.#scriptNames ??= new NameSearch(this.#scripts);
      return this.#scriptNames.inText(text);
    });
    const mapped = scan.bareImports.flatMap((specifier) =>
      [...this.#mappedFolders]
        .filter(([prefix]) => specifier.startsWith(prefix))
        .flatMap(([prefix, folders]) =>
          [...folders].map((folder) => posix.join(folder, specifier.slice(prefix.length))),
        ),
    );
    const computed = scan.computedImports.flatMap((start) => {
      if (this.#computedStarts.has(start)) return [];
      this.#computedStarts.add(start);
      return this.#scripts.filter((path) => path.startsWith(start));
    });
    for (const script of this.#originalScripts([...named, ...mapped, ...computed])) {
      this.#hiddenImports.add(script);
      this.#ask(script);
    }
  }

  async #readAsked(pool: Pool, settings: ScanSettings): Promise<void> {
    while (this.#unread.length > 0) {
      const round = this.#unread;
      this.#unread = [];
      const tasks = round.map(({ path, source, kind }) => ({ path, file: source.path, kind }));
      for (const [at, { result, error }] of (await pool.run(scanJob, tasks, settings)).entries()) {
        Object.assign(round[at] as Node, error ? { error } : { scan: result });
        for (const [prefix, folder] of result?.folderMappings ?? [])
          this.#mappedFolders.set(prefix, (this.#mappedFolders.get(prefix) ?? new Set<string>()).add(folder));
      }
      for (const node of round) {
        for (const reference of node.scan.references) this.#follow(node, reference);
        this.#followIndirect(node);
      }
    }
  }

  /**
   * An import such as import(url) may load any script that nothing else does. Such a script is never rewritten, and so imports the others
   * by their original names. It may as well be a leftover, so its faults are not told.
   */
  async #readUnreferenced(pool: Pool, settings: ScanSettings): Promise<void> {
    const known = new Set(this.#asked);
    const starts = [...new Set([...known].flatMap(({ scan }) => scan.looseImports))];
    const candidates = this.#scripts.filter((path) => starts.some((start) => path.startsWith(start)));
    for (const script of this.#originalScripts(candidates)) {
      if (!known.has(script)) this.#hiddenImports.add(script);
      this.#ask(script);
    }
    await this.#readAsked(pool, settings);
    for (const node of this.#hiddenImports)
      if (!known.has(node) && !this.#entries.has(node)) Object.assign(node, { scan: UNREAD, error: undefined });
  }

  async crawl(pool: Pool, settings: ScanSettings): Promise<Graph> {
    await this.#readAsked(pool, settings);
    await this.#readUnreferenced(pool, settings);
    return {
      nodes: [...this.#nodes.values()],
      entries: [...this.#entries],
      hiddenImports: this.#hiddenImports,
      isExcluded: this.#isExcluded,
    };
  }
}

/** Reads the pages, then what they refer to, and so on. Other files are not opened. */
export function crawl(
  site: Site,
  isExcluded: (path: string) => boolean,
  pool: Pool,
  settings: ScanSettings,
): Promise<Graph> {
  return new Crawler(site, isExcluded).crawl(pool, settings);
}
