import { setTimeout as sleep } from "node:timers/promises";
import type { Chance } from "./browser/tab.ts";
import { LoadFailure, type Visitor } from "./browser/visitor.ts";
import type { Capture } from "./capture.ts";
import { compareCaptures, type Difference } from "./compare.ts";
import type { Site } from "./server/site.ts";

/** How often each version is loaded before a difference is believed. */
const LOADS = 4;
/** An hour, a minute and a second, so that every hand of a clock has moved. */
const LATER = 3_661_111;
/** Later loads wait this long in real time, for work that we cannot see, such as compiling WebAssembly. */
const PATIENCE_MS = 250;

/** Compares the versions of one page at one width. */
export class PageCheck {
  readonly page: string;
  readonly visitor: Visitor;
  /** The loads of the page as it is. */
  readonly before: Capture[] = [];
  readonly after: Capture[] = [];
  differences: Difference[] = [];
  /** Why the page as it is cannot be judged. */
  failure: LoadFailure | undefined;
  /** What differs between two loads of the page as it is. */
  variation: Difference | undefined;
  /** A file that was edited after an earlier run, so that the page is meant to change. */
  edited: string | undefined;
  readonly #chance: Chance = { seed: 1, startTime: Date.now() };
  readonly #timeout: number;

  constructor(page: string, visitor: Visitor, timeout: number) {
    this.page = page;
    this.visitor = visitor;
    this.#timeout = timeout;
  }

  /**
   * The first two loads see different times and random numbers, and mostly agree all the same. If not, both versions
   * are loaded under equal conditions until they agree, or until chance is ruled out.
   */
  async run(before: Site, after: Site): Promise<this> {
    const first = await this.#load(before, { seed: 2, startTime: this.#chance.startTime + LATER });
    if (first instanceof LoadFailure) return this.#cannotJudge(first);
    const second = await this.#load(after, this.#chance);
    if (!(second instanceof LoadFailure)) {
      if (compareCaptures([first], [second]).length === 0) {
        this.before.push(first);
        return this;
      }
      this.after.push(second);
    }
    // A page that was slow once gets more time, since the machine may be busy.
    const timeout = second instanceof LoadFailure ? 2 * this.#timeout : this.#timeout;
    for (let round = 0; round < LOADS; round++) {
      const old = await this.#load(before, this.#chance, round * PATIENCE_MS);
      if (old instanceof LoadFailure) return this.#cannotJudge(old);
      this.before.push(old);
      // The order in which files arrive is no concern of the user's.
      this.variation ??= compareCaptures([first], [old]).find(({ kind }) => kind !== "duplicate" && kind !== "request");
      if (this.after.length < this.before.length) {
        const current = await this.#load(after, this.#chance, round * PATIENCE_MS, timeout);
        if (current instanceof LoadFailure) {
          if (this.after.length > 0) return this.#cannotJudge(current);
          this.differences = [{ kind: "load", message: `the page ${current.reason}` }];
          return this;
        }
        this.after.push(current);
      }
      this.differences = this.#compare(this.after);
      if (this.differences.length === 0) break;
    }
    return this;
  }

  /** Whether the page in `site` agrees with the loads of it as it is. */
  async agreesWith(site: Site): Promise<boolean> {
    const capture = await this.#load(site, this.#chance);
    return !(capture instanceof LoadFailure) && this.#compare([capture]).length === 0;
  }

  /** A picture of the place of the first difference. */
  async screenshot(site: Site): Promise<Buffer | undefined> {
    const y = this.differences.find(({ element }) => element?.boxes)?.element?.boxes?.[1] ?? 0;
    const visit = { site, page: this.page, chance: this.#chance, timeout: this.#timeout };
    const picture = await this.visitor.visit(visit, (tab) => tab.settle().then(() => tab.screenshot(y)));
    return picture instanceof LoadFailure ? undefined : picture;
  }

  #load(site: Site, chance: Chance, patience = 0, timeout = this.#timeout): Promise<Capture | LoadFailure> {
    return this.visitor.visit({ site, page: this.page, chance, timeout }, (tab) =>
      sleep(patience).then(() => tab.capture()),
    );
  }

  #cannotJudge(failure: LoadFailure): this {
    this.failure = failure;
    this.differences = [];
    return this;
  }

  #compare(after: Capture[]): Difference[] {
    const differences = compareCaptures(this.before, after);
    const edited = differences.length > 0 ? editedFile(this.before[0] as Capture, after[0] as Capture) : undefined;
    if (edited === undefined) return differences;
    this.edited = edited;
    return differences.filter(({ kind }) => kind === "load" || kind === "error" || kind === "request");
  }
}

/** A file whose older content the page still asks for, by an earlier hashed name or an earlier integrity value. */
function editedFile(before: Capture, after: Capture): string | undefined {
  const refused = before.errors.filter(
    (error) => error.includes("'integrity' attribute") && !after.errors.includes(error),
  );
  return before.requests.find(({ name, file }) => {
    if (refused.some((error) => error.includes(`/${file}`))) return true;
    const names = after.requests.flatMap((request) => (request.file === file ? request.name : []));
    return name !== file && !names.includes(name) && names.some((other) => other !== file);
  })?.file;
}
