import { statSync } from "node:fs";
import { type Diagnostic, UsageError } from "@tools/core/diagnostics";
import { type PageView, viewPage } from "@tools/core/html/page";
import { scanHtml } from "@tools/core/html/scan";
import { TokenTable } from "@tools/core/html/token-table";
import { isBinary } from "@tools/core/html/view";
import { findEditable } from "./editable.ts";
import { Edits, notHtml } from "./edits.ts";
import { explainPage } from "./explain.ts";
import type { MinifyOptions } from "./options.ts";
import type { Page, RuleSettings } from "./page.ts";
import { readPageInfo } from "./page-info.ts";
import { RULES } from "./rules/index.ts";
import type { PageLocation } from "./site/site-files.ts";
import { unreadWarning } from "./site/stylesheets.ts";
import { StyleMatcher } from "./styles/match-styles.ts";
import { buildTree } from "./tree/build-tree.ts";
import { TreeTable } from "./tree/tree-table.ts";

export interface Minified {
  /** Valid until the next page is minified. */
  bytes: Buffer;
  /** Without the name of the file. */
  warnings: Diagnostic[];
  /** About the stylesheets that it links to, and so the same for many pages. */
  sharedWarnings: Diagnostic[];
  /** With `explain`, the bytes that each cause kept. */
  kept: ReadonlyMap<string, number> | undefined;
}

/**
 * An XML declaration or a byte-order mark sets the encoding only as the file's first bytes. So one that stood after a
 * comment must not come to stand first.
 */
function startsWithEncoding(bytes: Buffer): boolean {
  return /^(?:<\?xml|\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(bytes.toString("latin1", 0, 5));
}

function compilePattern(pattern: string | RegExp): RegExp {
  try {
    return new RegExp(pattern);
  } catch (error) {
    throw new UsageError(`"${pattern}" is not a regular expression`, `${(error as Error).message}.`);
  }
}

function requireFolder(root: string): void {
  try {
    if (statSync(root).isDirectory()) return;
  } catch {
    // Whatever the cause, the remedy is the same.
  }
  throw new UsageError(`--root "${root}" is not a folder`, "Give the folder that is served as /.");
}

function withLines({ warnings }: Edits, text: string): Diagnostic[] {
  let line = 1;
  let counted = 0;
  return warnings.map(({ at, cause }) => {
    for (; counted < at; counted++) if (text[counted] === "\n") line++;
    return { line, cause };
  });
}

/** Minifies pages with one set of options, and remembers their stylesheets. */
export class Minifier {
  readonly #settings: RuleSettings;
  readonly #explains: boolean;
  readonly #styleMatcher: StyleMatcher;
  readonly #tokens = new TokenTable();
  readonly #tree = new TreeTable();

  /** Throws a `UsageError` for bad options. */
  static async create(options: MinifyOptions): Promise<Minifier> {
    if (options.root !== undefined) requireFolder(options.root);
    const patterns = (options.keepComment ?? []).map(compilePattern);
    const wantsCode = options.css || options.js;
    return new Minifier(options, {
      keepsComment: (text) => options.keepComments || patterns.some((pattern) => text.search(pattern) >= 0),
      keepEndTags: options.keepEndTags ?? false,
      keepQuotes: options.keepQuotes ?? false,
      codeMinifier: wantsCode ? await (await import("./code-minifier.ts")).CodeMinifier.load(options) : undefined,
    });
  }

  private constructor(options: MinifyOptions, settings: RuleSettings) {
    this.#settings = settings;
    this.#explains = options.explain ?? false;
    this.#styleMatcher = new StyleMatcher(options);
  }

  /** Without a `location`, the stylesheets that the page links to cannot be read. */
  minify(original: Buffer, location: PageLocation | undefined): Minified {
    const view = viewPage(original);
    if (isBinary(view)) throw notHtml();
    const page = this.#read(view, location);
    let edits = this.#markEdits(page);
    const warnings = withLines(edits, view.text);
    const sharedWarnings = page.styles.unread.flatMap((link) => unreadWarning(link, location !== undefined));
    const kept = this.#explains ? explainPage(page, edits) : undefined;
    let bytes = edits.emit();
    // Minified code may shrink further, or be read differently, and a second run must find nothing to do.
    while (edits.changedCode) {
      edits = this.#markEdits(this.#read(viewPage(bytes), location));
      bytes = edits.emit();
    }
    if (startsWithEncoding(bytes) && !startsWithEncoding(original)) bytes = original;
    return { bytes, warnings, sharedWarnings, kept };
  }

  #read(view: PageView, location: PageLocation | undefined): Page {
    const tokens = scanHtml(view.text, this.#tokens);
    const info = readPageInfo(tokens, view);
    const tree = buildTree(tokens, info, this.#tree);
    const styles = this.#styleMatcher.match(tokens, tree, info, view.encoding, location);
    return { view, tokens, info, tree, styles, editable: findEditable(tokens, tree, info, styles.traits) };
  }

  #markEdits(page: Page): Edits {
    const edits = new Edits(page.view);
    for (const rule of RULES) rule(page, edits, this.#settings);
    return edits;
  }
}
