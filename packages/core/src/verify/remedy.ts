import { join } from "node:path";
import { withSlashes } from "../paths.ts";
import type { CapturedElement } from "./capture.ts";
import type { PageCheck } from "./check-page.ts";
import type { PlannedRun, Remedy } from "./types.ts";

/** One use of a flag, such as `--exclude js/app.js`. */
export type Flag = readonly [option: keyof Remedy, value: string];

const MOST_SELECTORS = 32;
const MOST_FILES = 256;

/** `?` matches any one character, and needs no escape in any shell once it is in double quotes. */
const asGlob = (path: string): string => path.replace(/[*[\]{}()!|\\"$`%]/g, "?");

export function remedyOf(flags: readonly Flag[]): Remedy {
  const remedy: Remedy = {};
  for (const [option, value] of flags) remedy[option] = [...(remedy[option] ?? []), value];
  return remedy;
}

/** As the user would type it. */
export function formatRemedy(remedy: Remedy): string {
  const spell = (option: string, value: string): string =>
    `--${option.replace(/[A-Z]/g, "-$&").toLowerCase()}${value.startsWith("-") ? "=" : " "}${/^[\w./-]+$/.test(value) ? value : `"${value}"`}`;
  return Object.entries(remedy)
    .flatMap(([option, values]: [string, string[]]) => values.map((value) => spell(option, value)))
    .join(" ");
}

/** For the elements that differ and those around them. An id or class comes before a bare tag, which matches far more. */
function selectorsFor({ differences }: PageCheck): string[] {
  const named = new Set<string>();
  const bare = new Set<string>();
  for (const { element } of differences.slice(0, MOST_SELECTORS)) {
    let around: CapturedElement | undefined = element;
    for (; around && around.tag !== "body" && around.tag !== "html"; around = around.parent) {
      if (around.selector !== undefined) named.add(around.selector);
      else if (around === element && !around.tag.includes(":")) bare.add(around.tag);
    }
  }
  return [...[...named].slice(0, MOST_SELECTORS), ...bare];
}

/** The files that a difference names, then the others that the page asks for, then the rest of those that are renamed. */
function filesFor({ before, after, differences }: PageCheck, { changes }: PlannedRun): string[] {
  const asked = [...before, ...after].flatMap(({ requests }) =>
    requests.flatMap(({ file, type, failure }) =>
      type === "document" || failure === "blocked" || file.startsWith("/") ? [] : file,
    ),
  );
  const files = [...new Set([...asked, ...(changes.originals?.values() ?? [])])];
  const messages = differences
    .slice(0, 10)
    .map(({ message }) => message)
    .join("\n");
  const named = files.filter((file) => messages.includes(file));
  return [...new Set([...named, ...files])].slice(0, MOST_FILES).map(asGlob);
}

/** The fewest of `candidates`, and the earliest, that work together with `kept`. All of them do, and none do not. */
async function narrow(candidates: Flag[], kept: Flag[], works: (flags: Flag[]) => Promise<boolean>): Promise<Flag[]> {
  if (candidates.length <= 1) return candidates;
  const early = candidates.slice(0, candidates.length >> 1);
  if (await works([...kept, ...early])) return narrow(early, kept, works);
  const late = await narrow(candidates.slice(early.length), [...kept, ...early], works);
  if (await works([...kept, ...late])) return late;
  return [...(await narrow(early, [...kept, ...late], works)), ...late];
}

/**
 * Flags that make a broken page agree, found by trying them: `works` plans the run again and opens the page.
 * `earlier` are those that mended other pages, and are tried first.
 */
export async function findRemedy(
  check: PageCheck,
  run: PlannedRun,
  earlier: Iterable<Flag[]>,
  works: (flags: Flag[]) => Promise<boolean>,
): Promise<Flag[] | undefined> {
  const candidates = run.remedies.flatMap((option) =>
    (option === "preserve" ? selectorsFor(check) : filesFor(check, run)).map((value): Flag => [option, value]),
  );
  for (const flags of [...earlier, candidates.slice(0, 1)]) if (flags.length > 0 && (await works(flags))) return flags;
  return candidates.length > 1 && (await works(candidates)) ? narrow(candidates, [], works) : undefined;
}

/** The last resort of a tool that changes nothing but pages. */
export function excludePage(folder: string, page: string): Flag[] {
  return [["exclude", asGlob(withSlashes(join(folder, page)))]];
}
