import jsTokens from "js-tokens";
import type { Collector } from "./collector.ts";
import { JS_ESCAPES } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import { isUrlLike } from "./specifiers.ts";

interface Token {
  /** The token's text; but any string is `"`, and any part of a template with substitutions is "`". */
  shape: string;
  start: number;
  end: number;
}

const SHAPES: Record<string, string> = {
  StringLiteral: '"',
  NoSubstitutionTemplate: '"',
  TemplateTail: "`",
};

/** With either token that ends the argument: `import.meta.url.replace(…)` is some other base. */
const NEW_URL = [")", ","].map((end) => `new URL ( " , import . meta . url ${end}`.split(" "));
/** More tokens than any of these patterns has. */
const LOOK_BACK = 16;
const META_RESOLVE = 'import . meta . resolve ( " )'.split(" ");
const REGISTER = "serviceWorker . register (".split(" ");

/** Calls back with each token that is not whitespace or a comment. */
function tokenize(js: string, onCode: (token: Token) => void): void {
  let end = 0;
  for (const { type, value } of jsTokens(js)) {
    const start = end;
    end += value.length;
    if (type === "WhiteSpace" || type === "LineTerminatorSequence" || type.endsWith("Comment")) continue;
    onCode({ shape: SHAPES[type] ?? (value === "?." ? "." : value), start, end });
  }
}

const isString = ({ shape }: Token): boolean => shape === '"' || shape === "`";

/** The text of a script's strings, one a line, with their escapes as written. */
export function stringsIn(js: string): string {
  let strings = "";
  tokenize(js, (token) => {
    if (isString(token)) strings += `${js.slice(token.start, token.end)}\n`;
  });
  return strings;
}

class ScriptReader {
  readonly #js: Excerpt;
  readonly #collector: Collector;
  readonly #inline: boolean;
  /** The last few tokens. */
  #recent: Token[] = [];
  /** The string that each variable was last set to, alone or in a `new URL`. */
  readonly #variables = new Map<string, Token>();
  /** The first argument of a `serviceWorker.register`, while it is being read. */
  #registered: { tokens: Token[]; depth: number } | undefined;

  constructor(js: Excerpt, collector: Collector, inline: boolean) {
    this.#js = js;
    this.#collector = collector;
    this.#inline = inline;
  }

  #back(count: number): Token | undefined {
    return this.#recent[this.#recent.length - 1 - count];
  }

  #endsWith(shapes: readonly string[]): boolean {
    for (let count = 0; count < shapes.length; count++)
      if (this.#back(count)?.shape !== shapes[shapes.length - 1 - count]) return false;
    return true;
  }

  #valueOf({ start, end }: Token): Excerpt {
    return this.#js.slice(start + 1, end - 1).decode(JS_ESCAPES);
  }

  read(token: Token): void {
    if (this.#recent.push(token) > 1024) this.#recent = this.#recent.slice(-LOOK_BACK);
    if (this.#registered) this.#readArgument(token, this.#registered);
    if (isString(token)) {
      const equals = this.#endsWith(["new", "URL", "(", token.shape]) ? 4 : 1;
      if (this.#back(equals)?.shape === "=") this.#variables.set(this.#back(equals + 1)?.shape ?? "", token);
    } else if (NEW_URL.some((shapes) => this.#endsWith(shapes))) {
      const url = this.#valueOf(this.#back(7) as Token);
      // One that names a folder is a base for other URLs.
      if (!/(?:^|\/)\.{0,2}$/.test(url.text)) this.#collector.add(url, "load");
    } else if (this.#endsWith(META_RESOLVE)) {
      const specifier = this.#valueOf(this.#back(1) as Token);
      if (isUrlLike(specifier.text) && !specifier.text.endsWith("/")) this.#collector.add(specifier, "load");
    } else if (this.#endsWith(REGISTER)) this.#registered = { tokens: [], depth: 0 };
  }

  #readArgument(token: Token, argument: { tokens: Token[]; depth: number }): void {
    if (argument.depth > 0 || (token.shape !== "," && token.shape !== ")")) {
      argument.depth += Number(token.shape === "(") - Number(token.shape === ")");
      argument.tokens.push(token);
      return;
    }
    this.#registered = undefined;
    const strings = argument.tokens.flatMap((part) =>
      isString(part) ? part : (this.#variables.get(part.shape) ?? []),
    );
    const isLiteral = argument.tokens.length === 1 && argument.tokens[0]?.shape === '"';
    for (const url of strings.map((string) => this.#valueOf(string))) {
      // The URL is relative to the page, which a script in its own file does not know.
      if (isLiteral && (this.#inline || url.text.startsWith("/"))) this.#collector.add(url, "worker");
      else this.#collector.scan.workerNames.push(/([^/?#]*)(?:[?#]|$)/.exec(url.text)?.[1] ?? "");
    }
  }
}

/** Finds what the module lexer does not: `new URL(…, import.meta.url)` and service workers. */
export function scanScriptTokens(js: Excerpt, collector: Collector, inline: boolean): void {
  const reader = new ScriptReader(js, collector, inline);
  tokenize(js.text, (token) => reader.read(token));
}
