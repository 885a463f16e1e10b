import type { PageWatcher } from "./browser/watch.ts";
import type { MeasuredElement, Measurement } from "./in-page/measure.ts";
import type { Site } from "./server/site.ts";

export interface CapturedElement extends Omit<MeasuredElement, "parent" | "nth"> {
  parent?: CapturedElement;
}

export interface CapturedRequest {
  /** The path in the site, or else the URL, with no query. */
  name: string;
  /** The same, but for a hashed copy it is the path of the original. */
  file: string;
  type: string;
  /** Why it failed. A request to another origin is "blocked". */
  failure?: string;
}

/** What a page shows and what it did, in terms that do not depend on the names of hashed copies. */
export interface Capture {
  /** The path that it ended at, after any redirect. */
  location: string;
  title: string;
  /** In document order, by their places in the tree, such as "0/html1/body1/p2". The first number counts frames. */
  elements: Map<string, CapturedElement>;
  errors: string[];
  requests: CapturedRequest[];
}

/** `frames` starts with the page's own. */
export function createCapture(site: Site, url: string, frames: Measurement[], watcher: PageWatcher): Capture {
  const fileOf = (address: string): string =>
    address.startsWith("http") ? site.originalOf(site.nameOf(address)) : address.replace(/:.*/s, ": URL");
  const elements = new Map<string, CapturedElement>();
  for (const [frame, measurement] of frames.entries()) {
    const keys: string[] = [];
    for (const { parent, nth, ...element } of measurement.elements) {
      const parentKey = keys[parent] ?? String(frame);
      const key = `${parentKey}/${element.tag}${nth}`;
      keys.push(key);
      elements.set(key, { ...element, parent: elements.get(parentKey), image: element.image && fileOf(element.image) });
    }
  }
  const requests = watcher.requests.map(({ url, type, failure }) => ({
    name: site.nameOf(url),
    file: site.originalOf(site.nameOf(url)),
    type,
    failure: url.startsWith(`${site.origin}/`) ? failure : "blocked",
  }));
  return {
    location: fileOf(frames[0]?.leftFor ?? url),
    title: frames[0]?.title ?? "",
    elements,
    errors: [...new Set(watcher.errors)].map((error) => site.withOriginalNames(error)),
    requests,
  };
}
