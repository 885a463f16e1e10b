import { posix } from "node:path";
import { type Config, folderSetting } from "./config.ts";
import { asData, asList, type Data, deepMerge, isData, toText } from "./values.ts";

interface Scope {
  /** A longer path is more specific, and so is a type. */
  rank: number;
  applies(path: string, type: string): boolean;
  values: Data;
}

/** Takes a path below `collections_dir`, and a collection's label or "pages". */
export type Defaults = (path: string, type: string) => Data;

async function pathTest(scopePath: string, collectionsDir: string): Promise<(path: string) => boolean> {
  const inside = collectionsDir !== "" && scopePath.startsWith(`${collectionsDir}/`);
  const prefix = inside ? scopePath.slice(collectionsDir.length + 1) : scopePath;
  // Jekyll compares text, not folders: "_posts/a" also covers "_posts/about".
  if (!scopePath.includes("*")) return (path) => path.startsWith(prefix);
  const matches = (await import("@tools/core/glob")).createMatcher([`/${scopePath}`]);
  return (path) => matches(posix.join(collectionsDir, path));
}

async function scopeOf(set: Data, config: Config): Promise<Scope> {
  const scope = asData(set.scope);
  const path = typeof scope.path === "string" ? scope.path : "";
  const covers = await pathTest(path, folderSetting(config.values, "collections_dir"));
  const type = "type" in scope ? toText(scope.type).replace(/^(?:page|post|draft)$/, "$&s") : undefined;
  return {
    rank: 2 * path.replace(/^\//, "").length + (type === undefined ? 0 : 1),
    applies: (candidate, candidateType) => (type ?? candidateType) === candidateType && covers(candidate),
    values: asData(set.values),
  };
}

/** The front matter that the config's `defaults` give to each file. */
export async function createDefaults(config: Config): Promise<Defaults> {
  const sets = asList(config.values.defaults).filter(isData);
  const scopes = await Promise.all(sets.map((set) => scopeOf(set, config)));
  return (path, type) => {
    let merged: Data = {};
    let best = 0;
    for (const { rank, applies, values } of scopes) {
      if (!applies(path, type)) continue;
      merged = rank >= best ? deepMerge(merged, values) : deepMerge(values, merged);
      best = Math.max(best, rank);
    }
    return merged;
  };
}
