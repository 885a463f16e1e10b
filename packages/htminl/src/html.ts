import { join } from "node:path";
import { checkArgument, checkOptions, type ValueType } from "@tools/core/arguments";
import { type Diagnostic, type Diagnostics, diagnose } from "@tools/core/diagnostics";
import { type KeptBytes, sumKeptBytes } from "./kept-bytes.ts";
import { Minifier } from "./minifier.ts";
import { MINIFY_OPTION_TYPES, type MinifyOptions } from "./options.ts";

export interface HtmlResult<Html> extends Diagnostics {
  /** After an error, the input. */
  html: Html;
  /** With `explain`: what kept whitespace and comments, the costliest first. */
  kept?: KeptBytes[];
}

const PAGE: ValueType = {
  expected: "a string or a Uint8Array",
  accepts: (value) => typeof value === "string" || Object.prototype.toString.call(value) === "[object Uint8Array]",
};

/**
 * Minifies one page. Bytes come back in their encoding. Its stylesheets are found as if it were `index.html` in the
 * folder `root`; without that option they are not read.
 */
export function minifyHtml(html: string, options?: MinifyOptions): Promise<HtmlResult<string>>;
export function minifyHtml(html: Uint8Array, options?: MinifyOptions): Promise<HtmlResult<Uint8Array>>;
export async function minifyHtml(
  html: string | Uint8Array,
  options?: MinifyOptions,
): Promise<HtmlResult<string | Uint8Array>> {
  const warnings: Diagnostic[] = [];
  checkArgument("html", html, PAGE);
  const checked = checkOptions(options, MINIFY_OPTION_TYPES, warnings);
  const minifier = await Minifier.create(checked);
  const { root } = checked;
  const location = root === undefined ? undefined : { root, paths: [join(root, "index.html")] };
  try {
    const { bytes, kept, ...page } = minifier.minify(Buffer.from(html), location);
    return {
      html: typeof html === "string" ? bytes.toString() : Buffer.from(bytes),
      errors: [],
      warnings: [...warnings, ...page.sharedWarnings, ...page.warnings],
      ...(kept && { kept: sumKeptBytes([{ kept }]) }),
    };
  } catch (error) {
    return { html, errors: [diagnose(error)], warnings };
  }
}
