import { join } from "node:path";
import { type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { Minifier } from "./minifier.ts";
import type { MinifyOptions } from "./options.ts";

export interface HtmlResult<Html> extends Diagnostics {
  /** After an error, the input. */
  html: Html;
}

/**
 * Minifies one page. Bytes come back in their encoding. The page counts as standing in the folder `root`; without
 * that, the stylesheets that it links to are not read.
 */
export function minifyHtml(html: string, options?: MinifyOptions): Promise<HtmlResult<string>>;
export function minifyHtml(html: Uint8Array, options?: MinifyOptions): Promise<HtmlResult<Uint8Array>>;
export async function minifyHtml(
  html: string | Uint8Array,
  options: MinifyOptions = {},
): Promise<HtmlResult<string | Uint8Array>> {
  const minifier = await Minifier.create(options);
  const { root } = options;
  const place = root === undefined ? undefined : { root, paths: [join(root, "index.html")] };
  try {
    const { bytes, warnings } = minifier.minify(Buffer.from(html), place);
    return { html: typeof html === "string" ? bytes.toString() : Buffer.from(bytes), errors: [], warnings };
  } catch (error) {
    return { html, errors: [diagnose(error)], warnings: [] };
  }
}
