import type { Diagnostic } from "@tools/core/diagnostics";
import {
  type Context,
  type Emitter,
  type Liquid,
  Parser,
  type Tag,
  type TagToken,
  type Template,
  Tokenizer,
  type TopLevelToken,
  TypeGuards,
  Value,
} from "liquidjs";
import type { Source } from "../jekyll/front-matter.ts";
import { laxCondition, laxLoop, laxValue, literalBackslashes } from "./lax.ts";
import { MarkupTokenizer, openBlocks } from "./tokens.ts";

/** As in Ruby. */
const MAX_DEPTH = 100;

export interface LiquidSource extends Source {
  /** It is the start of a longer text, so blocks may well be open at its end. */
  isCut?: boolean;
}

type Render = (context: Context, emitter: Emitter) => unknown;
/** Reads one of Jekyll's own tags. A block takes its contents from `rest`. */
export type TagReader = (token: TagToken, parser: SourceParser, rest: TopLevelToken[]) => Render;

export interface Dialect {
  liquid: Liquid;
  tags: ReadonlyMap<string, TagReader>;
  warnings: Diagnostic[];
}

/** The library's message, without the place that it appends. */
export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/, (?:file:|line:\d).*/s, "");
}

export const PLUGIN_REMEDY =
  "Jekyll's plugins do not run here. Give --site _site to take posts from the built pages, and --like for their look.";

/** Parses one file. Markup that cannot be understood becomes a warning and is left out; the rest still works. */
export class SourceParser extends Parser {
  readonly #dialect: Dialect;
  readonly #source: LiquidSource;
  readonly #unknown = new Set<string>();
  readonly #said = new Set<string>();
  #lineStarts: number[] | undefined;
  #depth = 0;

  constructor(dialect: Dialect, source: LiquidSource) {
    super(dialect.liquid);
    this.#dialect = dialect;
    this.#source = source;
  }

  placeOf(offset: number): Pick<Diagnostic, "file" | "line"> {
    const { file, body, bodyLine } = this.#source;
    this.#lineStarts ??= Array.from(body.matchAll(/\n/g), ({ index }) => index + 1);
    let [low, high] = [0, this.#lineStarts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#lineStarts[middle] as number) <= offset) low = middle + 1;
      else high = middle;
    }
    return { file, line: bodyLine + low };
  }

  warn(offset: number, cause: string, remedy?: string): void {
    // A tag in a loop may have the same thing to say a million times.
    const key = `${offset} ${cause}`;
    if (!this.#said.has(key)) this.#dialect.warnings.push({ ...this.placeOf(offset), cause, remedy });
    this.#said.add(key);
  }

  parseSource(): Template[] {
    const { file, body, isCut } = this.#source;
    const { options } = this.#dialect.liquid;
    const open = openBlocks(body);
    if (!isCut) for (const { name, at } of open) this.warn(at, `{% ${name} %} is not closed`, `Add {% end${name} %}.`);
    const text = body + open.map(({ name }) => `{% end${name} %}`).join("");
    const tokens = new MarkupTokenizer(text, options.operators, file).readTopLevelTokens(options);
    for (const token of tokens) if (TypeGuards.isTagToken(token)) this.#standardize(token);
    // The library takes each token with `shift`, which moves all the others when there are many.
    return this.parseTokens(Object.assign(tokens.reverse(), { shift: tokens.pop }));
  }

  override parseToken(token: TopLevelToken, rest: TopLevelToken[]): Tag {
    try {
      if (++this.#depth > MAX_DEPTH) throw new Error(`blocks nest over ${MAX_DEPTH} deep`);
      const render = this.#read(token, rest);
      return (render ? { token, render } : super.parseToken(token, rest)) as Tag;
    } catch (error) {
      this.warn(token.begin, `Liquid that cannot be read was left out: ${reasonOf(error)}`);
      return { token, render: () => "" } as unknown as Tag;
    } finally {
      this.#depth--;
    }
  }

  /** Returns nothing for what the library reads well by itself. */
  #read(token: TopLevelToken, rest: TopLevelToken[]): Render | undefined {
    if (TypeGuards.isOutputToken(token)) {
      const value = this.#value(token.content, token.begin);
      return function* (context, emitter): Generator {
        emitter.write(yield value.value(context));
      };
    }
    if (!TypeGuards.isTagToken(token)) return undefined;
    const { name, args, begin }: TagToken = token;
    const [, variable, markup = ""] = (name === "assign" && /([\w.-]+)\s*=(.*)/s.exec(args)) || [];
    if (variable !== undefined) {
      const value = this.#value(markup, begin);
      return function* (context): Generator {
        Object.assign(context.bottom(), { [variable]: yield value.value(context) });
      };
    }
    const reader = this.#dialect.tags.get(name);
    if (reader) return reader(token, this, rest);
    if (this.#dialect.liquid.tags[name]) return undefined;
    if (!this.#unknown.has(name.replace(/^end_?/, "")) || !name.startsWith("end")) {
      this.warn(begin, `the unknown Liquid tag "${name}" was left out`, PLUGIN_REMEDY);
    }
    this.#unknown.add(name);
    return () => "";
  }

  #value(written: string, offset: number): Value {
    const markup = literalBackslashes(written);
    const value = this.#strictValue(markup) ?? new Value(laxValue(markup), this.#dialect.liquid);
    for (const { name } of value.filters) {
      if (name in this.#dialect.liquid.filters) continue;
      this.warn(offset, `the unknown Liquid filter "${name}" was passed over`, PLUGIN_REMEDY);
    }
    return value;
  }

  #strictValue(markup: string): Value | undefined {
    // The library takes `a.[b]` without complaint, but stops at the dot.
    if (markup.includes(".[")) return undefined;
    try {
      return new Value(markup, this.#dialect.liquid);
    } catch {
      return undefined;
    }
  }

  /** The library reads a block's inner tags by itself, so they are put right beforehand. */
  #standardize(token: TagToken): void {
    const { name } = token;
    const args = literalBackslashes(token.args);
    if (name === "else" || name.startsWith("end")) Object.assign(token, { args: "" });
    else if (name === "for") token.tokenizer = new Tokenizer(laxLoop(args));
    else if (name === "if" || name === "elsif" || name === "unless")
      token.tokenizer = new Tokenizer(laxCondition(args));
  }
}
