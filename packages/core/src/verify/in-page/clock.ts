/// <reference lib="dom" />
// The functions of this folder are sent to the browser as text, so each may use nothing from outside its own body.

export interface Clock {
  /** Runs the timers that are due up to this many milliseconds after the page started. Says whether there were any. */
  runUntil(time: number): Promise<boolean>;
  now(): number;
  /** Waits for the browser to draw. */
  realFrame(): Promise<void>;
}

/**
 * Stops the page's time until `runUntil` moves it. A carousel is then on the same slide in each load, however busy the
 * machine, and a script that waits three seconds costs none. Playwright's clock would hang `while (Date.now() < end);`.
 */
export function installClock(startTime: number): Clock {
  const FRAME = 50;
  /** Browsers delay a repeating timer by at least this. A single shorter one means "next", and runs as it is. */
  const SHORTEST = 4;
  const realTimeout = window.setTimeout.bind(window);
  const realClear = window.clearTimeout.bind(window);
  const realFrame = window.requestAnimationFrame.bind(window);
  const timers = new Map<number, { due: number; interval?: number; run(): void }>();
  let lastId = 1e9;
  let now = 0;
  let shown = 0;

  /** Each reading is a little later than the last, so that a loop which waits for the time ends. */
  const read = (): number => {
    shown = Math.max(shown + 0.001, now);
    return shown;
  };
  const add = (delay: number, run: () => void, interval?: number): number => {
    timers.set(++lastId, { due: now + delay, interval, run });
    return lastId;
  };
  const clear = (id?: number): void => void (timers.delete(Number(id)) || realClear(id));
  const call = (handler: TimerHandler, args: unknown[]) => (): void =>
    typeof handler === "function" ? handler.apply(window, args) : void realTimeout(handler);

  const date = (): number => Math.floor(startTime + read());
  Date.now = date;
  performance.now = read;
  Object.assign(window, {
    Date: new Proxy(Date, {
      construct: (target, args, subclass) => Reflect.construct(target, args.length > 0 ? args : [date()], subclass),
      apply: (target) => new target(date()).toString(),
    }),
    setTimeout: (handler: TimerHandler, delay?: number, ...args: unknown[]) =>
      Number(delay) >= SHORTEST ? add(Number(delay), call(handler, args)) : realTimeout(handler, 0, ...args),
    setInterval: (handler: TimerHandler, delay?: number, ...args: unknown[]) => {
      const interval = Math.max(Number(delay) || 0, SHORTEST);
      return add(interval, call(handler, args), interval);
    },
    requestAnimationFrame: (callback: FrameRequestCallback) => add(FRAME - (now % FRAME), () => callback(now)),
    requestIdleCallback: (callback: IdleRequestCallback) =>
      add(FRAME, () => {
        const end = read() + FRAME;
        callback({ didTimeout: false, timeRemaining: () => Math.max(0, end - read()) });
      }),
    clearTimeout: clear,
    clearInterval: clear,
    cancelAnimationFrame: clear,
    cancelIdleCallback: clear,
  });

  const channel = new MessageChannel();
  /** In a task of its own, as a timer is: promises settle after it, and what it throws is an uncaught error. */
  const runAsTask = (run: () => void): Promise<void> =>
    new Promise((resolve) => {
      channel.port1.onmessage = () => {
        resolve();
        run();
      };
      channel.port2.postMessage(0);
    });

  return {
    now: () => now,
    async runUntil(time) {
      for (let ran = false; ; ran = true) {
        let next: number | undefined;
        let due = Number.POSITIVE_INFINITY;
        for (const [id, timer] of timers) if (timer.due <= time && timer.due < due) [next, due] = [id, timer.due];
        now = Math.min(due, time);
        const id = next;
        if (id === undefined) return ran;
        await runAsTask(() => {
          const timer = timers.get(id);
          if (timer?.interval === undefined) timers.delete(id);
          else timer.due += timer.interval;
          timer?.run();
        });
        // The timer's own promises come first.
        await runAsTask(() => {});
      }
    },
    realFrame: () =>
      new Promise((resolve) => {
        realFrame(() => realTimeout(resolve));
        // A frame that is out of sight is never drawn.
        realTimeout(resolve, window === top ? 1000 : 20);
      }),
  };
}
