import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, BrowserContextOptions, CDPSession, Frame, Page } from "playwright-core";
import { type Capture, createCapture } from "../capture.ts";
import { installClock } from "../in-page/clock.ts";
import { controlPage, type PageControl } from "../in-page/control.ts";
import { type Measurement, measurePage } from "../in-page/measure.ts";
import { seedRandom } from "../in-page/random.ts";
import { BLANK_PATH, startProxy } from "../server/proxy.ts";
import type { Site } from "../server/site.ts";
import type { Listening } from "../server/static-host.ts";
import type { ViewportName } from "../types.ts";
import { reasonOf } from "./launch.ts";
import { PageWatcher } from "./watch.ts";

export const VIEWPORTS = {
  desktop: { viewport: { width: 1280, height: 800 } },
  phone: { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true },
} as const satisfies Record<ViewportName, BrowserContextOptions>;

/** Loads under the same conditions see the same time and the same random numbers. */
export interface Conditions {
  seed: number;
  startTime: number;
}

const USUAL_CONDITIONS: Conditions = { seed: 1, startTime: Date.now() };
/** Ends the wait for a page that never stops asking for files. */
const MOST_STEPS = 200;
/** Nothing tells when a worker has done its work, so a page that has one gets this much real time. */
const WORKER_MS = 300;
const CONTROL = 'window[Symbol.for("verify")]';

/** Some compilers wrap functions in `__name(…)`, which a page does not have. */
const inPage = (expression: string): string => `((__name) => (${expression}))((value) => value)`;

/** A browser profile with one page, which can reach one site and nothing else. */
export class Tab {
  readonly page: Page;
  /** It may be changed between two loads, for one at the same address. */
  site: Site;
  readonly #session: CDPSession;
  readonly #proxy: Listening;
  readonly #watcher: PageWatcher;
  #script: { identifier: string } | undefined;

  static async open(browser: Browser, site: Site, viewport: ViewportName): Promise<Tab> {
    let tab: Tab | undefined;
    const proxy = await startProxy(() => tab?.site ?? site);
    try {
      const context = await browser.newContext({
        ...VIEWPORTS[viewport],
        // Without the second part, other servers on this machine would be reached directly.
        proxy: { server: proxy.url, bypass: "<-loopback>" },
        acceptDownloads: false,
      });
      // The caller decides how long to wait.
      context.setDefaultNavigationTimeout(0);
      const page = await context.newPage();
      const session = await context.newCDPSession(page);
      await session.send("Page.enable");
      tab = new Tab(page, site, session, proxy);
      return tab;
    } catch (error) {
      proxy.close();
      throw error;
    }
  }

  private constructor(page: Page, site: Site, session: CDPSession, proxy: Listening) {
    this.page = page;
    this.site = site;
    this.#session = session;
    this.#proxy = proxy;
    this.#watcher = new PageWatcher(page);
    // Dialogs need no such care: Playwright dismisses them.
    page.on("popup", (popup) => popup.close().catch(() => {}));
  }

  /** Opens a page, given its path in the site, as a first-time visitor would. */
  async goto(path: string, conditions: Conditions = USUAL_CONDITIONS): Promise<void> {
    if (this.#script) await this.#forget(this.#script);
    const source = inPage(
      `(${seedRandom})(${conditions.seed}), ${CONTROL} = (${controlPage})((${installClock})(${conditions.startTime}))`,
    );
    this.#script = await this.#session.send("Page.addScriptToEvaluateOnNewDocument", { source });
    await this.page.goto(this.site.urlOf(path), { waitUntil: "commit" });
    await this.#untilDone(() => this.page.waitForLoadState("load"));
  }

  /** Waits until the page has loaded all that it wants and is at rest, with five seconds of its timers run. */
  async settle(): Promise<void> {
    await this.#untilDone(async () => {
      await this.page.waitForLoadState("load");
      let requests = -1;
      let waitedForWorker = false;
      for (let count = 0; count < MOST_STEPS; count++) {
        if (!waitedForWorker && this.page.workers().length > 0) {
          waitedForWorker = true;
          await sleep(WORKER_MS);
          requests = -1;
        }
        const step: Parameters<PageControl["step"]>[0] = {
          restart: count === 0,
          mayAdvance: requests === this.#watcher.requests.length && !this.#watcher.isLoading,
        };
        while (this.#watcher.isLoading) await sleep(5);
        requests = this.#watcher.requests.length;
        const atRest = await this.#inFrames<boolean>(`${CONTROL}?.step(${JSON.stringify(step)}) ?? true`);
        if (atRest.every(Boolean) && requests === this.#watcher.requests.length) return;
      }
    });
  }

  /** Lets the page settle, and takes what it shows, with its errors and requests since `goto`. */
  capture(): Promise<Capture> {
    return this.#untilDone(async () => {
      await this.settle();
      const frames = await this.#inFrames<string>(inPage(`(${measurePage})(${CONTROL})`));
      const measurements = frames.map((json): Measurement => JSON.parse(json));
      return createCapture(this.site, this.page.url(), measurements, this.#watcher);
    });
  }

  /** A PNG of the window, scrolled to show what is `y` pixels from the top of the page. */
  async screenshot(y: number): Promise<Buffer> {
    await this.page.evaluate(`scrollTo({ top: ${y} - innerHeight / 3, behavior: "instant" })`);
    return this.page.screenshot();
  }

  async close(): Promise<void> {
    // The browser may be gone already.
    await this.page
      .context()
      .close()
      .catch(() => {});
    this.#proxy.close();
  }

  /** Clears what the last page stored. A new profile for each load would take more than twice the time. */
  async #forget(script: { identifier: string }): Promise<void> {
    await this.#session.send("Page.removeScriptToEvaluateOnNewDocument", script);
    await this.#untilDone(() => this.page.goto(this.site.origin + BLANK_PATH));
    await Promise.all([
      this.page.evaluate('sessionStorage.clear(), window.name = ""'),
      this.#session.send("Storage.clearDataForOrigin", {
        origin: this.site.origin,
        storageTypes: "cookies,local_storage,indexeddb,cache_storage,file_systems",
      }),
      this.#session.send("Page.resetNavigationHistory"),
    ]);
    this.#watcher.reset();
  }

  /** The values of an expression in the page and in those of its frames that show a file of the site or inline HTML. */
  #inFrames<Value>(expression: string): Promise<Value[]> {
    const withChildren = (frame: Frame): Frame[] => [frame, ...frame.childFrames().flatMap(withChildren)];
    const frames = withChildren(this.page.mainFrame()).filter(
      (frame, index) => index === 0 || frame.url().startsWith(`${this.site.origin}/`) || frame.url() === "about:srcdoc",
    );
    return Promise.all(frames.map((frame) => frame.evaluate<Value>(expression)));
  }

  /** Starts the work again whenever a redirect takes its document away. */
  async #untilDone<Result>(work: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (this.page.isClosed() || !/navigat|context was destroyed|detached|ERR_ABORTED/i.test(reasonOf(error)))
          throw error;
        await sleep(20);
      }
    }
  }
}
