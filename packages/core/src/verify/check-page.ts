import { setTimeout as sleep } from "node:timers/promises";
import type { Conditions } from "./browser/tab.ts";
import { LoadFailure, type Visitor } from "./browser/visitor.ts";
import type { Capture } from "./capture.ts";
import { compareCaptures, type Difference } from "./compare.ts";
import type { Site } from "./server/site.ts";

/** The changed page may take this many times as long to load as the page itself last did, or else the least timeout. */
const SLOWER = 5;
const LEAST_TIMEOUT_MS = 10_000;
/** An hour, a minute and a second, so that every hand of a clock has moved. */
const LATER = 3_661_111;
/** Later loads wait this long in real time, for work that we cannot see, such as compiling WebAssembly. */
const EXTRA_WAIT_MS = 250;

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
  readonly #conditions: Conditions = { seed: 1, startTime: Date.now() };
  readonly #timeout: number;
  #timeoutAfter = 0;

  constructor(page: string, visitor: Visitor, timeout: number) {
    this.page = page;
    this.visitor = visitor;
    this.#timeout = timeout;
  }

  /**
   * The first two loads see different times and random numbers, and mostly agree all the same. If not, both versions
   * are loaded under equal conditions until they agree, or up to `loads` times each.
   */
  async run(before: Site, after: Site, loads: number): Promise<this> {
    const first = await this.#loadBefore(before, { seed: 2, startTime: this.#conditions.startTime + LATER }, 0);
    if (first instanceof LoadFailure) return this.#cannotJudge(first);
    let current = await this.#load(after, this.#conditions, 0, this.#timeoutAfter);
    if (!(current instanceof LoadFailure) && compareCaptures([first], [current]).length === 0) {
      this.before.push(first);
      return this;
    }
    for (let round = 0; round < loads; round++) {
      const extraWait = round * EXTRA_WAIT_MS;
      const old = await this.#loadBefore(before, this.#conditions, extraWait);
      if (old instanceof LoadFailure) return this.#cannotJudge(old);
      this.before.push(old);
      // Which files a page happens to ask for is not worth a warning.
      this.variation ??= compareCaptures([first], [old]).find(({ kind }) => kind !== "duplicate" && kind !== "request");
      // With twice the time, in case the machine is busy.
      if (round > 0 || current instanceof LoadFailure)
        current = await this.#load(after, this.#conditions, extraWait, 2 * this.#timeoutAfter);
      if (current instanceof LoadFailure) {
        if (round > 0) return this.#cannotJudge(current);
        this.differences = [{ kind: "load", message: `the page ${current.reason}` }];
        break;
      }
      this.after.push(current);
      this.differences = this.#compare(this.after);
      if (this.differences.length === 0) break;
    }
    return this;
  }

  /** Whether the page in `site` agrees with the loads of it as it is. */
  async agreesWith(site: Site): Promise<boolean> {
    const capture = await this.#load(site, this.#conditions, 0, this.#timeoutAfter);
    return !(capture instanceof LoadFailure) && this.#compare([capture]).length === 0;
  }

  /** A picture of the place of the first difference. */
  async screenshot(site: Site): Promise<Buffer | undefined> {
    const y = this.differences.find(({ element }) => element?.boxes)?.element?.boxes?.[1] ?? 0;
    const visit = { site, page: this.page, conditions: this.#conditions, timeout: this.#timeout };
    const picture = await this.visitor.visit(visit, (tab) => tab.settle().then(() => tab.screenshot(y)));
    return picture instanceof LoadFailure ? undefined : picture;
  }

  async #loadBefore(site: Site, conditions: Conditions, extraWait: number): Promise<Capture | LoadFailure> {
    const started = performance.now();
    const capture = await this.#load(site, conditions, extraWait, this.#timeout);
    this.#timeoutAfter = Math.min(Math.max(SLOWER * (performance.now() - started), LEAST_TIMEOUT_MS), this.#timeout);
    return capture;
  }

  #load(site: Site, conditions: Conditions, extraWait: number, timeout: number): Promise<Capture | LoadFailure> {
    return this.visitor.visit({ site, page: this.page, conditions, timeout }, (tab) =>
      sleep(extraWait).then(() => tab.capture()),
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
    return differences.filter(({ kind }) => kind === "error" || kind === "request");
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
