import { expect } from "vitest";
import { minifyHtml } from "../src/index.ts";

/** Minifies a string or bytes, and checks that a second run changes nothing. */
export async function minify(input, options = {}) {
  const { html, errors } = await minifyHtml(input, options);
  expect(errors).toEqual([]);
  expect(html.length).toBeLessThanOrEqual(input.length);
  expect((await minifyHtml(html, options)).html).toEqual(html);
  return html;
}

/** What becomes of `body` in a whole page that has `head`. */
export async function minifyBody(body: string, options = {}, head = "") {
  const html = await minify(`<!doctype html><meta charset=utf-8>${head}<body>${body}</body>`, options);
  return html.slice(html.indexOf("<body>") + "<body>".length);
}
