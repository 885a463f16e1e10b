import { existsSync } from "node:fs";
import { isAbsolute, join, posix, relative, resolve } from "node:path";
import { UsageError } from "@tools/core/diagnostics";
import { isWithin, withSlashes } from "@tools/core/paths";
import { entryAt } from "@tools/core/read";
import { GIT_AND_PACKAGES } from "@tools/core/targets";
import { walk } from "@tools/core/walk";
import type { Options } from "../check-options.ts";
import { isBelow } from "./paths.ts";

/** The files that `--replace` and `--force` allow us to take over. */
export interface Replacements {
  covers(path: string): boolean;
  /** What each `--replace` matches. */
  patterns: { given: string; matches(path: string): boolean }[];
  /** The files that `--replace` names, among which may be feeds at paths of their own. */
  files: string[];
}

/**
 * The path below `out` that a flag names. "about/index.html", "/about/" and "_site/about/index.html" are one file,
 * since a shell completes the last and a browser shows the second.
 */
export function pathInOutput(given: string, out: string, flag: string): string {
  const isFromHere = isWithin(resolve(out), resolve(given)) && (isAbsolute(given) || !existsSync(join(out, given)));
  const spelled = withSlashes(isFromHere ? relative(out, given) : given);
  const isFolder = /[/\\]$/.test(given) || entryAt(join(out, spelled))?.isDirectory();
  const path = posix.normalize(isFolder ? `./${spelled}/index.html` : `./${spelled}`);
  if (isBelow(path)) return path;
  throw new UsageError(`${flag} ${given} is not inside ${out}`, "Give a path in the output, such as about/index.html.");
}

export async function findReplacements(out: string, { replace = [], force }: Options): Promise<Replacements> {
  const files: string[] = [];
  const patterns: Replacements["patterns"] = [];
  for (const given of replace) {
    const path = pathInOutput(given, out, "--replace");
    const glob = path.includes("*") ? (await import("@tools/core/glob")).createMatcher([`/${path}`]) : undefined;
    if (!glob) files.push(path);
    patterns.push({ given, matches: glob ?? ((other) => other === path) });
  }
  const isNamed = (path: string): boolean => patterns.some(({ matches }) => matches(path));
  if (files.length < patterns.length && existsSync(out)) {
    const found = await walk([out], {
      accept: (name) => /\.(?:xml|json|rss|atom)$/.test(name),
      skipFolders: GIT_AND_PACKAGES,
    });
    files.push(...found.files.map(({ below }) => below).filter(isNamed));
  }
  return { covers: (path) => force === true || isNamed(path), patterns, files };
}
