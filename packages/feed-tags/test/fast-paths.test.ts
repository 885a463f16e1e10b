import fc from "fast-check";
import { expect, test } from "vitest";
import { Addresses, escapePath } from "../src/addresses.ts";
import { dropForbidden } from "../src/markup.ts";

const RUNS = { seed: 1, numRuns: 2000 };
const textOf = (characters) => fc.string({ unit: fc.constantFrom(...characters) });

test("text loses the same characters, whether or not the first search finds any", () => {
  const text = textOf([..."a \t\n\r~\x00\x1f\x7f\x9f\xa0é\ud7ff\ue000\ufffd\ufffe😀", "\ud800"]);
  // A NUL always sends text down the general path.
  fc.assert(
    fc.property(text, (one) => dropForbidden(one) === dropForbidden(`${one}\0`)),
    RUNS,
  );
});

test("a plain URL comes out as the general path would give it", () => {
  const addresses = new Addresses("https://example.com", "");
  const check = (path) => {
    expect(escapePath(path)).toBe(encodeURI(path));
    // A query always sends a URL down the general path.
    expect(`${addresses.relative(`/${path}`)}?q`).toBe(addresses.relative(`/${path}?q`));
  };
  fc.assert(fc.property(textOf([..."aZ9_-/./é"]), check), RUNS);
});
