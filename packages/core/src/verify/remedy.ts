import { join } from "node:path";
import { withSlashes } from "../paths.ts";
import type { CapturedElement } from "./capture.ts";
import type { PageCheck } from "./check-page.ts";
import type { Site } from "./server/site.ts";
import type { Changes, PlannedRun, Remedy } from "./types.ts";

/** One use of a flag, such as `--exclude js/app.js`. */
type Flag = readonly [option: keyof Remedy, value: string];

const MOST_SELECTORS = 32;
const MOST_FILES = 256;

/** `?` matches any one character, and needs no escape in any shell once it is in double quotes. */
const asGlob = (path: string): string => path.replace(/[*[\]{}()!|\\"$`%]/g, "?");

function remedyOf(flags: readonly Flag[]): Remedy {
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

/** The fewest of `candidates`, and the earliest, that work together with `kept`. With all they work, and with none they do not. */
async function bisect<Item>(
  candidates: Item[],
  kept: Item[],
  works: (items: Item[]) => Promise<boolean>,
): Promise<Item[]> {
  if (candidates.length <= 1) return candidates;
  const early = candidates.slice(0, candidates.length >> 1);
  if (await works([...kept, ...early])) return bisect(early, kept, works);
  const late = await bisect(candidates.slice(early.length), [...kept, ...early], works);
  if (await works([...kept, ...late])) return late;
  return [...(await bisect(early, [...kept, ...late], works)), ...late];
}

/** The first candidate alone is usually enough. */
async function fewest<Item>(
  candidates: Item[],
  works: (items: Item[]) => Promise<boolean>,
): Promise<Item[] | undefined> {
  if (candidates.length > 0 && (await works(candidates.slice(0, 1)))) return candidates.slice(0, 1);
  return candidates.length > 1 && (await works(candidates)) ? bisect(candidates, [], works) : undefined;
}

/** Finds flags that make a broken page agree, by trying them. */
export class Remedies {
  readonly #run: PlannedRun;
  readonly #site: Site;
  /** Those that mended other pages. */
  readonly #found: Flag[][] = [];
  #planning: Promise<unknown> = Promise.resolve();

  constructor(run: PlannedRun, site: Site) {
    this.#run = run;
    this.#site = site;
  }

  /** `agrees` opens the page with other changes than the run's. */
  async find(check: PageCheck, agrees: (changes: Changes) => Promise<boolean>): Promise<Remedy | undefined> {
    const works = async (flags: Flag[]): Promise<boolean> => agrees(await this.#replan(flags));
    for (const flags of this.#found) if (await works(flags)) return remedyOf(flags);
    const { remedies } = this.#run;
    const candidates = remedies.flatMap((option) =>
      (option === "preserve" ? selectorsFor(check) : filesFor(check, this.#run)).map((value): Flag => [option, value]),
    );
    const flags = await fewest(candidates, works);
    if (flags === undefined) return remedies.includes("preserve") ? this.#excludePages(check, agrees) : undefined;
    this.#found.push(flags);
    return remedyOf(flags);
  }

  /** One at a time, since a tool may plan on its pool of threads. */
  #replan(flags: Flag[]): Promise<Changes> {
    const changes = this.#planning.then(() => this.#run.replan(remedyOf(flags)));
    this.#planning = changes;
    return changes;
  }

  /** The last resort of a tool that changes only pages: to leave this one as it is, or one that it frames or redirects to. */
  async #excludePages(check: PageCheck, agrees: (changes: Changes) => Promise<boolean>): Promise<Remedy | undefined> {
    const { folder, changes } = this.#run;
    const asked = check.before.flatMap(({ requests }) =>
      requests.flatMap(({ name }) => this.#site.fileFor(name) ?? []),
    );
    const pages = await fewest(
      [...new Set([check.page, ...asked])].filter((path) => changes.files.has(path)),
      (paths) => agrees({ files: new Map([...changes.files].filter(([path]) => !paths.includes(path))) }),
    );
    return pages && { exclude: pages.map((page) => asGlob(withSlashes(join(folder, page)))) };
  }
}
