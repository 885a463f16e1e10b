/// <reference lib="dom" />
import type { Clock } from "./clock.ts";

export interface PageControl {
  /** Lets the page take one step towards rest, and says whether it got there. Time moves only while the page is idle. */
  step(options: { restart: boolean; mayAdvance: boolean }): Promise<boolean>;
  /** Also a closed one. */
  shadowRootOf(element: Element): ShadowRoot | undefined;
  /** The URL on another origin that the page tried to leave for. */
  leftFor?: string;
}

/** Takes away what makes two loads of a page differ by chance, and loads what would wait for scrolling. */
export function controlPage(clock: Clock): PageControl {
  /** Milliseconds of page time. After each, what the timers asked for is loaded before time moves on. */
  const TIME_STEPS = [100, 400, 1500, 3000];
  /** A page that never stops changing still gets its timers run. */
  const MOST_BUSY_FRAMES = 8;

  const shadowRoots = new Map<Element, ShadowRoot>();
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (this: Element, options) {
    const root = attachShadow.call(this, options);
    shadowRoots.set(this, root);
    return root;
  };

  // To a lazy loader, everything is in view.
  window.IntersectionObserver = new Proxy(IntersectionObserver, {
    construct: (target, [callback, options], subclass) =>
      Reflect.construct(target, [callback, { ...options, rootMargin: "1000000px" }], subclass),
  });

  // A service worker would answer from its cache and reload the page when it likes. Only its script is asked for.
  const realFetch = fetch.bind(window);
  if ("ServiceWorkerContainer" in window) {
    ServiceWorkerContainer.prototype.register = (url) => {
      realFetch(url).then((response) => response.blob(), Boolean);
      return new Promise(() => {});
    };
  }

  const isDelayedRefresh = (url: string): boolean => {
    const content = document.querySelector("meta[http-equiv=refresh i]")?.getAttribute("content") ?? "";
    const [, delay, target = ""] = /^\s*(\d+)[\d.]*[\s;,]*(?:url\s*=\s*)?["']?([^"']*)/i.exec(content) ?? [];
    return (
      Number(delay) > 0 && URL.canParse(target, document.baseURI) && new URL(target, document.baseURI).href === url
    );
  };
  // Leaving for another origin would show the browser's error page, and a delayed refresh would race with us.
  (window as { navigation?: EventTarget }).navigation?.addEventListener("navigate", (event) => {
    const { url } = (event as Event & { destination: { url: string } }).destination;
    if (isDelayedRefresh(url)) event.preventDefault();
    else if (window === top && new URL(url).origin !== location.origin) {
      control.leftFor ??= url;
      event.preventDefault();
    }
  });

  let changed = false;
  const observer = new MutationObserver(() => {
    changed = true;
  });
  const stabilize = (root: Document | ShadowRoot): void => {
    observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
    for (const element of root.querySelectorAll<HTMLImageElement>(":is(img,iframe)[loading=lazy i]"))
      element.loading = "eager";
    for (const marquee of root.querySelectorAll("marquee")) marquee.stop();
    for (const animation of root.querySelectorAll<SVGElement>("animate,animateMotion,animateTransform")) {
      animation.ownerSVGElement?.pauseAnimations();
      animation.ownerSVGElement?.setCurrentTime(0);
    }
    for (const animation of root.getAnimations()) {
      if (animation.playState !== "running" || !(animation.timeline instanceof DocumentTimeline)) continue;
      changed = true;
      try {
        animation.finish();
      } catch {
        // It has no end.
        animation.pause();
        animation.currentTime = 0;
      }
    }
  };

  let timeSteps = [...TIME_STEPS];
  let busyFrames = 0;
  const control: PageControl = {
    shadowRootOf: (element) => element.shadowRoot ?? shadowRoots.get(element),
    async step({ restart, mayAdvance }) {
      if (restart) timeSteps = [...TIME_STEPS];
      if (mayAdvance && (!changed || ++busyFrames > MOST_BUSY_FRAMES)) {
        busyFrames = 0;
        for (let ran = false; !ran; ) {
          const timeStep = timeSteps.shift();
          if (timeStep === undefined) return true;
          ran = await clock.runUntil(clock.now() + timeStep);
        }
      }
      changed = false;
      for (const root of [document, ...shadowRoots.values()]) stabilize(root);
      await clock.realFrame();
      // Those that the frame began.
      for (const root of [document, ...shadowRoots.values()]) stabilize(root);
      changed ||= document.fonts.status === "loading";
      return false;
    },
  };
  return control;
}
