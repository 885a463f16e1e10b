import { arrayOf, type OptionTypes, types } from "@tools/core/arguments";

export interface MinifyOptions {
  /** Where `/…` URLs start, for finding stylesheets. For files it defaults to the folder given. */
  root?: string;
  /** The path at which the root is served, such as "/blog". Defaults to the path of `siteUrl`. */
  base?: string;
  /** The site's public address, so that stylesheets linked by absolute URLs are found too. */
  siteUrl?: string;
  keepComments?: boolean;
  /** Keeps the comments whose text matches one of these. A string is read as a regular expression. */
  keepComment?: readonly (string | RegExp)[];
  keepEndTags?: boolean;
  keepQuotes?: boolean;
  /** Selectors of elements whose contents stay byte for byte. */
  preserve?: readonly string[];
  /** Minifies `style` elements. Needs esbuild. */
  css?: boolean;
  /** Minifies inline scripts and JSON. Needs esbuild. */
  js?: boolean;
  /** Adds `kept` to the result: what kept the most bytes. */
  explain?: boolean;
}

export const MINIFY_OPTION_TYPES: OptionTypes<MinifyOptions> = {
  root: types.path,
  base: types.string,
  siteUrl: types.string,
  keepComments: types.boolean,
  keepComment: arrayOf(
    "an array of strings or regular expressions",
    (item) => typeof item === "string" || Object.prototype.toString.call(item) === "[object RegExp]",
  ),
  keepEndTags: types.boolean,
  keepQuotes: types.boolean,
  preserve: types.strings,
  css: types.boolean,
  js: types.boolean,
  explain: types.boolean,
};
