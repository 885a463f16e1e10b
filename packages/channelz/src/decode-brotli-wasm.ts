import { createRequire } from "node:module";
import type { Content } from "./content.ts";

// What the package offers to `import` is for browsers.
const { DecompressStream, BrotliStreamResultCode }: typeof import("brotli-wasm") = createRequire(import.meta.url)(
  "brotli-wasm",
);

const INPUT_STEP = 32 * 1024;
const OUTPUT_STEP = 128 * 1024;

/** A Brotli decoder that shares no code with our encoder. */
export function* decodeBrotliWasm(copy: Content): Generator<Uint8Array> {
  const stream = new DecompressStream();
  try {
    for (let consumed = 0; ; ) {
      const step = stream.decompress(copy.slice(consumed, INPUT_STEP), OUTPUT_STEP);
      const { buf, code, input_offset } = step;
      step.free();
      consumed += input_offset;
      yield buf;
      const ended = code === BrotliStreamResultCode.ResultSuccess;
      if (ended && consumed === copy.size) return;
      const stuck = input_offset === 0 && buf.length === 0;
      if (ended || stuck) throw new Error("The stream does not end where the file does");
    }
  } finally {
    stream.free();
  }
}
