import { statSync } from "node:fs";
import { posix } from "node:path";
import { type Diagnostics, errorCode } from "@tools/core/diagnostics";
import { isWithin, realLocation } from "@tools/core/paths";
import { walk } from "@tools/core/walk";
import { type Config, folderSetting } from "./config.ts";
import { asList } from "./values.ts";

export interface SourceFile {
  /** As the user would spell it. */
  file: string;
  /** Below the source, with `/`. */
  below: string;
  /** "posts", "drafts", "data", "_label" for another collection, or "site" for a page or a static file. */
  role: string;
}

const ALWAYS_EXCLUDED = [
  ...[".sass-cache", ".jekyll-cache", "gemfiles", "Gemfile", "node_modules"],
  ...["vendor/bundle/", "vendor/cache/", "vendor/gems/", "vendor/ruby/"],
];
const SPECIAL = /^[._#~]/;

/** Jekyll's test for `include` and `exclude`: the path starts with the pattern, or matches it with `*` crossing `/`. */
function entryTest(patterns: string[]): (path: string) => boolean {
  const prefixes = patterns.map((pattern) => pattern.replace(/^\//, ""));
  const globs = prefixes.filter((pattern) => /[*?[]/.test(pattern)).map(globToRegExp);
  return (path) => prefixes.some((prefix) => `${path}/`.startsWith(prefix)) || globs.some((glob) => glob.test(path));
}

function globToRegExp(glob: string): RegExp {
  const source = glob.replace(/\*+|\[([!^]?)((?:\w-\w|[\w.])+)\]|\W/g, (token, negated, set) => {
    if (set !== undefined) return `[${negated && "^"}${set.replace(/(\w)-(\w)/g, orderedRange)}]`;
    return token.startsWith("*") ? ".*" : token === "?" ? "." : `\\${token}`;
  });
  return new RegExp(`^${source}$`, "s");
}

function orderedRange(range: string, from: string, to: string): string {
  return from <= to ? range : from + to;
}

/** What Jekyll makes of a path below the source, be it a file or a folder. Nothing, if it does not read it. */
function createClassifier({ values, collections }: Config): (below: string) => string | undefined {
  const patterns = (key: string): string[] => asList(values[key]).filter((pattern) => typeof pattern === "string");
  const included = patterns("include");
  const isIncluded = entryTest(included);
  const isExcluded = entryTest([...patterns("exclude"), ...ALWAYS_EXCLUDED].filter((one) => !included.includes(one)));
  /** `entry` is the last part of `below`: its name, or its path inside `_posts`. */
  const passes = (below: string, entry: string): boolean => {
    const name = posix.basename(entry);
    if (name.endsWith(".")) return false;
    if (isIncluded(entry) || isIncluded(name)) return true;
    return !SPECIAL.test(entry) && !SPECIAL.test(name) && !name.endsWith("~") && !isExcluded(below);
  };
  const collectionsDir = folderSetting(values, "collections_dir");
  const homes = new Map([...collections.keys()].map((label) => [posix.join(collectionsDir, `_${label}`), `_${label}`]));
  homes.set(folderSetting(values, "data_dir"), "data");
  const roleOfHome = (folder: string, name: string): string | undefined => {
    if (name !== "_posts" && name !== "_drafts") return homes.get(folder);
    return folder.startsWith(collectionsDir) && (name === "_posts" || values.show_drafts) ? name.slice(1) : undefined;
  };

  return (below) => {
    const names = below.split("/");
    for (const [index, name] of names.entries()) {
      const folder = names.slice(0, index + 1).join("/");
      const role = roleOfHome(folder, name);
      const inside = names.slice(index + 1);
      if (role === undefined && !passes(folder, name)) return undefined;
      if (role === undefined) continue;
      if (inside.some((part) => part.startsWith("."))) return undefined;
      return inside.length === 0 || role === "data" || passes(below, inside.join("/")) ? role : undefined;
    }
    return "site";
  };
}

/** Every file that Jekyll would read, but layouts and includes, which are found by name. */
export async function findSourceFiles(config: Config, { errors, warnings }: Diagnostics): Promise<SourceFile[]> {
  const classify = createClassifier(config);
  const outputs = [config.out, config.built].map(realLocation);
  const roles = new Map<string, string | undefined>();
  const source = realLocation(config.source);
  const found = await walk([config.source], {
    skip(real, below) {
      if (real === source) return false;
      roles.set(below, outputs.includes(real) ? undefined : classify(below));
      return roles.get(below) === undefined;
    },
  });
  errors.push(...found.errors);
  warnings.push(...found.warnings);
  return found.files.map(({ path, below }) => ({ file: path, below, role: roles.get(below) ?? "site" }));
}

/** The text of a layout or an include. A path or link that leads outside the source finds nothing. */
export function readInside(file: string, { source, read }: Config): string | undefined {
  try {
    return statSync(file).isFile() && isWithin(realLocation(source), realLocation(file)) ? read(file) : undefined;
  } catch (error) {
    if (/^(?:ENOENT|ENOTDIR|ELOOP|ENAMETOOLONG|ERR_INVALID_ARG_VALUE)$/.test(errorCode(error) ?? "")) return undefined;
    throw error;
  }
}
