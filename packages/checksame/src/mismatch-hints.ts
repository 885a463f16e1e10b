// A manifest may spell the right files' paths in another way. They are still reported as added and removed, since it
// could be a real rename, but a warning says what differs.
import type { Diagnostic } from "@tools/core/diagnostics";
import type { Changes } from "./changes.ts";

type Hint = Omit<Diagnostic, "file">;

/** What stands before the paths of `shorter` in `longer`, such as "site/", if it explains more than `least` paths. */
function sharedPrefix(longer: readonly string[], shorter: ReadonlySet<string>, least: number): string | undefined {
  const counts = new Map<string, number>();
  for (const path of longer) {
    for (let end = path.indexOf("/") + 1; end > 0; end = path.indexOf("/", end) + 1) {
      if (shorter.has(path.slice(end))) counts.set(path.slice(0, end), (counts.get(path.slice(0, end)) ?? 0) + 1);
    }
  }
  const [prefix, count = 0] = [...counts].sort(([, a], [, b]) => b - a)[0] ?? [];
  return count > least ? prefix : undefined;
}

function prefixHint(listed: readonly string[], found: readonly string[], changes: Changes): Hint | undefined {
  const least = Math.min(listed.length, found.length) / 2;
  const extra = sharedPrefix(changes.removed, new Set(found), least);
  if (extra !== undefined) {
    return {
      cause: `its paths start with the prefix "${extra}", and the names of the files do not`,
      remedy: "Names start inside the folder given. Remove the prefix, or make the manifest from inside that folder.",
    };
  }
  const missing = sharedPrefix(found, new Set(changes.removed), least);
  if (missing === undefined) return undefined;
  return {
    cause: `its paths lack the prefix "${missing}" that the names of the files have`,
    remedy: "Give the folder in which the manifest was made.",
  };
}

function unicodeHint({ added, removed }: Changes): Hint | undefined {
  const composed = new Set(added.map((name) => name.normalize()));
  const path = removed.find((name) => composed.has(name.normalize()));
  if (path === undefined) return undefined;
  return {
    cause: `the path "${path}" and the file's name differ only in Unicode form (NFC and NFD)`,
    remedy: "Copying to or from macOS can do that. Rename the file, or make the manifest again.",
  };
}

function whiteSpaceHint({ added, removed }: Changes): Hint | undefined {
  const names = new Set(added);
  const path = removed.find((name) => names.has(name.trimEnd()));
  if (path === undefined) return undefined;
  return {
    cause: `the path "${path}" ends in white space, and the file's name does not`,
    remedy: "If an editor added it, remove it, and save with one kind of line end.",
  };
}

/** `listed` are the manifest's paths, and `found` the names of the files. */
export function mismatchHints(listed: readonly string[], found: readonly string[], changes: Changes): Hint[] {
  if (changes.added.length === 0 || changes.removed.length === 0) return [];
  return [prefixHint(listed, found, changes), unicodeHint(changes), whiteSpaceHint(changes)].flatMap(
    (hint) => hint ?? [],
  );
}
