import { expect, test } from "vitest";
import { findSrcsetUrls } from "../src/srcset.ts";

test.each([
  ["a.png", ["a.png"]],
  [" a.png 1x,b.png 2x ,\n c.png", ["a.png", "b.png", "c.png"]],
  ["a.png,, b.png", ["a.png", "b.png"]],
  ["w_1,h_2/a.png 100w, data:image/png;base64,AA== 200w", ["w_1,h_2/a.png", "data:image/png;base64,AA=="]],
  ["a.png f(1, 2), b(1).png", ["a.png", "b(1).png"]],
  [" , ", []],
])("finds the URLs in %j", (srcset, urls) => {
  expect(findSrcsetUrls(srcset).map(({ start, end }) => srcset.slice(start, end))).toEqual(urls);
});
