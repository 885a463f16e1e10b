export interface MinifyOptions {
  /** Where `/…` URLs start, for finding stylesheets. For files it defaults to the folder given. */
  root?: string;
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
}
