import { statSync } from "node:fs";
import { type Diagnostic, UsageError } from "@tools/core/diagnostics";
import { type PageView, viewPage } from "@tools/core/html/page";
import { isBinary } from "@tools/core/html/view";
import { notHtml } from "./edits/draft.ts";
import type { MinifyOptions } from "./options.ts";
import { Pass, type PassSettings } from "./pass.ts";
import type { Place } from "./site-files.ts";
import { Rules } from "./styles/rules.ts";
import { Scripts } from "./styles/scripts.ts";
import { subjectsOf } from "./styles/selectors.ts";
import { Stylesheets } from "./styles/stylesheets.ts";
import { PRESERVES, VERBATIM } from "./styles/traits.ts";
import { surveyPage } from "./survey.ts";

export interface Minified {
  /** Valid until the next page is minified. */
  bytes: Buffer;
  /** Without the name of the file. */
  warnings: Diagnostic[];
}

/** Whether the file starts with what names an encoding if it comes first, and only then. */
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

function preserveRules(selectors: readonly string[]): Rules {
  const rules = new Rules();
  for (const selector of selectors) {
    const subjects = subjectsOf(selector);
    if (!subjects?.length) throw new UsageError(`"${selector}" is not a selector`, "Write it as in CSS: .poem, #log");
    rules.add(subjects, PRESERVES | VERBATIM);
  }
  return rules;
}

function requireFolder(root: string): void {
  try {
    if (statSync(root).isDirectory()) return;
  } catch {
    // Whatever the cause, the remedy is the same.
  }
  throw new UsageError(`--root "${root}" is not a folder`, "Give the folder that is served as /.");
}

function warningsOf({ faults }: Pass, text: string): Diagnostic[] {
  let line = 1;
  let counted = 0;
  return faults.map(({ at, cause }) => {
    for (; counted < at; counted++) if (text[counted] === "\n") line++;
    return { line, cause };
  });
}

/** Minifies pages with one set of options, and remembers their stylesheets. */
export class Minifier {
  readonly #settings: PassSettings;
  readonly #preserved: Rules;
  readonly #stylesheets = new Stylesheets();
  readonly #scripts = new Scripts();
  /** The landmarks that scripts mentioned on earlier pages. Pages are alike, so this mostly spares a second pass. */
  readonly #scripted = new Set<string>();

  /** Throws a `UsageError` for bad options. */
  static async create(options: MinifyOptions): Promise<Minifier> {
    if (options.root !== undefined) requireFolder(options.root);
    const patterns = (options.keepComment ?? []).map(compilePattern);
    const preserved = preserveRules(options.preserve ?? []);
    const wantsCode = options.css || options.js;
    return new Minifier(preserved, {
      keepsComment: (text) => options.keepComments || patterns.some((pattern) => text.search(pattern) >= 0),
      keepEndTags: options.keepEndTags ?? false,
      keepQuotes: options.keepQuotes ?? false,
      inlineCode: wantsCode ? await (await import("./edits/inline-code.ts")).InlineCode.load(options) : undefined,
    });
  }

  private constructor(preserved: Rules, settings: PassSettings) {
    this.#preserved = preserved;
    this.#settings = settings;
  }

  /** Without a `place`, the stylesheets that the page links to cannot be read. */
  minify(original: Buffer, place: Place | undefined): Minified {
    const page = viewPage(original);
    if (isBinary(page)) throw notHtml();
    let { bytes, pass } = this.#edit(page, place);
    const warnings = warningsOf(pass, page.text);
    // Minified code may shrink further, or be read differently, and a second run must find nothing to do.
    while (pass.changedCode) ({ bytes, pass } = this.#edit(viewPage(bytes), place));
    return { bytes: startsWithEncoding(bytes) && !startsWithEncoding(original) ? original : bytes, warnings };
  }

  #edit(page: PageView, place: Place | undefined): { bytes: Buffer; pass: Pass } {
    const survey = surveyPage(page);
    const { rules, complete } = this.#stylesheets.rulesFor(survey, place, page.encoding);
    const knowsStyles = complete && !survey.isFragment && !survey.generatesStyles;
    const input = { page, survey, rules: [...rules, this.#preserved], knowsStyles, scripted: this.#scripted };
    const first = new Pass({ ...input, hydrated: new Set() }, this.#settings);
    const bytes = first.run();
    const { hydrated } = first.cascade;
    const guessedRight =
      !knowsStyles ||
      first.landmarks.checkGuess((scripts) => this.#scripts.mentionsIn(scripts, place, survey.baseHref));
    if (guessedRight && hydrated.size === 0) return { bytes, pass: first };
    // A marker or a script also speaks for the text before it, which has been edited by then.
    const second = new Pass({ ...input, hydrated }, this.#settings);
    return { bytes: second.run(), pass: second };
  }
}
