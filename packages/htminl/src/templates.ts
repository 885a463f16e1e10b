import type { Span } from "@tools/core/html/tokens";

const OPENER = /\{[{%]|<%|<\?(?!xml)|<!--#(?=[a-z])/g;
const CLOSERS: Record<string, string> = { "{{": "}}", "{%": "%}", "<%": "%>", "<?": "?>", "<!--#": "-->" };
const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\r?\n[\s\S]*?^(?:\1|\.\.\.)[ \t]*\r?\n/my;

function findSpans(source: string): Span[] {
  FRONT_MATTER.lastIndex = 0;
  const spans = FRONT_MATTER.test(source) ? [{ start: 0, end: FRONT_MATTER.lastIndex }] : [];
  /** Looking again for a closer that was not found would take quadratic time. */
  const unclosed = new Set<string>();
  OPENER.lastIndex = spans[0]?.end ?? 0;
  for (let match = OPENER.exec(source); match; match = OPENER.exec(source)) {
    const { 0: opener, index: start } = match;
    const closer = CLOSERS[opener] as string;
    const at = unclosed.has(opener) ? -1 : source.indexOf(closer, OPENER.lastIndex);
    if (at < 0) unclosed.add(opener);
    // PHP needs no closer at the end of a file.
    if (at < 0 && opener.startsWith("{")) continue;
    let end = at < 0 ? source.length : at + closer.length;
    // PHP and Jinja swallow one line end after a statement, so it cannot stand in for the rest of the whitespace.
    if (opener !== "{{" && (source[end] === "\n" || source[end] === "\r")) end++;
    spans.push({ start, end });
    OPENER.lastIndex = end;
  }
  return spans;
}

/** The template syntax in a page: `{{ }}`, `{% %}`, `<? ?>`, `<% %>`, server-side includes and front matter. */
export class Templates {
  readonly #spans: Span[];
  #next = 0;

  constructor(source: string) {
    this.#spans = findSpans(source);
  }

  get isEmpty(): boolean {
    return this.#spans.length === 0;
  }

  /** The first piece of syntax that overlaps a token. Tokens must be asked about in order. */
  overlapping(start: number, end: number): Span | undefined {
    while (this.#next < this.#spans.length) {
      const span = this.#spans[this.#next] as Span;
      if (span.end > start) return span.start < end ? span : undefined;
      this.#next++;
    }
    return undefined;
  }

  /** Whether a token has one end inside some syntax and the other outside, so that an engine reads other tags. */
  straddles(start: number, end: number): boolean {
    return this.overlapping(start, start + 1) !== this.overlapping(end - 1, end);
  }
}
