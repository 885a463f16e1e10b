import type { Page, Request } from "playwright-core";

/** Browsers stop reading some responses, such as a `fetch` whose body no script asks for. They never finish. */
const STALLED_MS = 2000;

export interface PageRequest {
  url: string;
  /** As Playwright names it: "script", "stylesheet", "image"… */
  type: string;
  /** An HTTP status from 400, or the browser's reason. */
  failure?: string;
}

/** Records what a page asks for and what goes wrong in it, in its frames and workers too. */
export class PageWatcher {
  requests: PageRequest[] = [];
  errors: string[] = [];
  readonly #pending = new Map<Request, PageRequest>();
  #lastActive = 0;

  /** `onFailure` hears of each error and failed request as it comes. */
  constructor(page: Page, onFailure?: (description: string) => void) {
    const addError = (error: string): void => {
      this.errors.push(error);
      onFailure?.(error);
    };
    const fail = (request: Request, failure: string): void => {
      const record = this.#pending.get(request);
      if (record === undefined || record.failure !== undefined) return;
      record.failure = failure;
      onFailure?.(`${failure}: ${record.url}`);
    };
    const finish = (request: Request): void => {
      this.#pending.delete(request);
      this.#lastActive = performance.now();
    };
    page.on("request", (request) => {
      if (!request.url().startsWith("http")) return;
      const record = { url: request.url(), type: request.resourceType() };
      this.requests.push(record);
      this.#pending.set(request, record);
      this.#lastActive = performance.now();
    });
    page.on("response", (response) => response.status() >= 400 && fail(response.request(), String(response.status())));
    page.on("requestfinished", finish);
    page.on("requestfailed", (request) => {
      const reason = request.failure()?.errorText ?? "failed";
      // The page, or the browser, lost interest.
      if (reason !== "net::ERR_ABORTED") fail(request, reason);
      finish(request);
    });
    page.on("websocket", (socket) => this.requests.push({ url: socket.url(), type: "websocket" }));
    page.on("pageerror", (error) => addError(`Uncaught ${error.name ? `${error.name}: ` : ""}${error.message}`));
    page.on("console", (message) => {
      // A failed request is recorded above, with its address.
      if (message.type() === "error" && !message.text().startsWith("Failed to load resource")) addError(message.text());
    });
  }

  /** Whether an answer is still awaited. Video and audio may load for as long as they play. */
  get isLoading(): boolean {
    if (performance.now() - this.#lastActive > STALLED_MS) return false;
    return [...this.#pending.values()].some(({ type }) => type !== "media");
  }

  reset(): void {
    this.requests = [];
    this.errors = [];
    this.#pending.clear();
  }
}
