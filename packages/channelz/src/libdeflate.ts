import { gzip } from "libdeflate";

const EVENTS = ["uncaughtException", "unhandledRejection"];

// The first call starts Emscripten's runtime, which adds handlers that would rethrow the errors of a host program.
const emitter: NodeJS.EventEmitter = process;
const hostListeners = new Set(EVENTS.flatMap((event) => emitter.listeners(event)));
gzip(new Uint8Array(), 1);
for (const event of EVENTS) {
  for (const listener of emitter.listeners(event)) {
    if (!hostListeners.has(listener)) emitter.off(event, listener as () => void);
  }
}

export { gzip };
