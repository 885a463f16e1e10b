import type { Browser } from "playwright-core";
import { ToolError } from "../../diagnostics.ts";
import type { Site } from "../server/site.ts";
import type { ViewportName } from "../types.ts";
import { reasonOf } from "./launch.ts";
import { type Conditions, Tab } from "./tab.ts";

/** A page that hung or crashed, or that the browser would not open. */
export class LoadFailure {
  /** Completes "the page …". */
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export interface Visit {
  site: Site;
  page: string;
  conditions: Conditions;
  /** In milliseconds. */
  timeout: number;
}

/** Opens pages at one width, one after another. It keeps its tab until a page hangs or crashes it. */
export class Visitor {
  readonly viewport: ViewportName;
  readonly #browser: Browser;
  #tab: Tab | undefined;

  constructor(browser: Browser, viewport: ViewportName) {
    this.#browser = browser;
    this.viewport = viewport;
  }

  async visit<Result>(
    { site, page, conditions, timeout }: Visit,
    look: (tab: Tab) => Promise<Result>,
  ): Promise<Result | LoadFailure> {
    let timer: NodeJS.Timeout | undefined;
    let outcome: Result | LoadFailure;
    try {
      this.#tab ??= await Tab.open(this.#browser, site, this.viewport);
      const tab = this.#tab;
      tab.site = site;
      const tooLong = new Promise<LoadFailure>((resolve) => {
        timer = setTimeout(
          () => resolve(new LoadFailure(`does not finish loading in ${Math.round(timeout / 1000)} s`)),
          timeout,
        );
      });
      outcome = await Promise.race([tab.goto(page, conditions).then(() => look(tab)), tooLong]);
    } catch (error) {
      outcome = new LoadFailure(`cannot be opened (${reasonOf(error)})`);
    } finally {
      clearTimeout(timer);
    }
    if (outcome instanceof LoadFailure) await this.close();
    if (!this.#browser.isConnected())
      throw new ToolError({
        cause: "the browser stopped during --verify, so nothing was written",
        remedy: "Run again.",
      });
    return outcome;
  }

  async close(): Promise<void> {
    const tab = this.#tab;
    this.#tab = undefined;
    await tab?.close();
  }
}
