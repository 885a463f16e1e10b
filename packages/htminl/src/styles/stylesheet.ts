import { Token, type TokenType, tokenizeCss, unescapeCss } from "@tools/core/css/tokens";
import { EVERYTHING, PARENT_RULE, parseSelectors, type Selector } from "./selectors.ts";
import { bearsOnWhitespace, declarationTraits, type Traits } from "./traits.ts";

export interface StyleRule {
  selector: Selector;
  traits: Traits;
  /** For `--explain`: "the rule .poem { white-space: pre } in site.css". */
  description: string;
}

/** All that a stylesheet says about whitespace, and about the attributes that could be shortened. */
export interface Stylesheet {
  rules: StyleRule[];
  /** The attributes whose values its selectors test. */
  testedValues: Set<string>;
  /** Whether it tells a script or style by its `type`. */
  testsCodeType: boolean;
}

const VALUE_TEST = /\[\s*([\w-]+)\s*[~|^$*]?=/g;
const CODE_TYPE_TEST = /(?:script|style)\[\s*type|\[\s*type[^[\]]*(?:script|css)/i;

/** An open `{`. Few blocks hold anything of interest, so their selectors are parsed only on demand. */
interface Block {
  prelude: string;
  /** Those of the innermost style rule, or none outside any. */
  selectors?: readonly Selector[];
}

const CLOSERS = new Map<TokenType, TokenType>([
  [Token.Function, Token.CloseParen],
  [Token.OpenParen, Token.CloseParen],
  [Token.OpenSquare, Token.CloseSquare],
]);

class StylesheetParser {
  readonly #css: string;
  readonly #origin: string;
  readonly #stylesheet: Stylesheet = { rules: [], testedValues: new Set(), testsCodeType: false };
  readonly #blocks: Block[] = [{ prelude: "", selectors: [] }];
  /** The tokens that would close the open brackets, inside which `;` and braces end nothing. */
  readonly #closers: TokenType[] = [];
  /** The prelude or declaration so far, without comments. */
  #text = "";

  constructor(css: string, origin: string) {
    this.#css = css;
    this.#origin = origin;
  }

  run(): Stylesheet {
    tokenizeCss(this.#css, (type, start, end) => {
      if (this.#closers.length > 0 || !this.#endsText(type)) this.#gather(type, start, end);
    });
    this.#declare();
    return this.#stylesheet;
  }

  #endsText(type: TokenType): boolean {
    if (type === Token.OpenCurly) this.#openBlock();
    else if (type === Token.Semicolon || type === Token.CloseCurly) this.#declare();
    else return false;
    if (type === Token.CloseCurly && this.#blocks.length > 1) this.#blocks.pop();
    this.#text = "";
    return true;
  }

  #gather(type: TokenType, start: number, end: number): void {
    if (type === Token.Comment || type === Token.Cdo || type === Token.Cdc) return;
    const closer = type === Token.OpenCurly ? Token.CloseCurly : CLOSERS.get(type);
    if (closer) this.#closers.push(closer);
    else if (type === this.#closers.at(-1)) this.#closers.pop();
    if (type === Token.Whitespace) this.#text += " ";
    else if (type === Token.Delim && this.#css[start] === "&") this.#text += `${PARENT_RULE}()`;
    else this.#text += this.#css.slice(start, end);
  }

  #openBlock(): void {
    const prelude = this.#text.replace(/^ +/, "");
    this.#blocks.push({ prelude });
    if (!prelude.includes("[")) return;
    for (const [, name = ""] of prelude.matchAll(VALUE_TEST)) this.#stylesheet.testedValues.add(name.toLowerCase());
    this.#stylesheet.testsCodeType ||= CODE_TYPE_TEST.test(prelude);
  }

  #declare(): void {
    const colon = this.#text.indexOf(":");
    const property = unescapeCss(this.#text.slice(0, Math.max(colon, 0)))
      .trim()
      .toLowerCase();
    if (!bearsOnWhitespace(property)) return;
    const value = unescapeCss(this.#text.slice(colon + 1))
      .toLowerCase()
      .replace(/ +/g, " ")
      .replace(/! ?important/, "")
      .trim();
    const traits = declarationTraits(property, value);
    if (traits === 0) return;
    const selectors = this.#selectors();
    const description = `the rule ${this.#shownPrelude()} { ${property}: ${value} } in ${this.#origin}`;
    for (const selector of selectors.length > 0 ? selectors : EVERYTHING) {
      if (traits & selector.mask)
        this.#stylesheet.rules.push({ selector, traits: traits & selector.mask, description });
    }
  }

  #shownPrelude(): string {
    const { prelude = "" } = this.#blocks.slice(-4).findLast((block) => !block.prelude.startsWith("@")) ?? {};
    const shown = prelude.replaceAll(`${PARENT_RULE}()`, "&").trim();
    return shown.length > 80 ? `${shown.slice(0, 80)}…` : shown;
  }

  #selectors(): readonly Selector[] {
    const known = this.#blocks.findLastIndex((block) => block.selectors);
    let selectors = this.#blocks[known]?.selectors ?? [];
    for (const block of this.#blocks.slice(known + 1)) {
      // Any element may play a keyframe, or be the root of a scope.
      if (/^(?:@scope|(?:from|to)(?![\w-]))/i.test(block.prelude)) selectors = [];
      else if (!block.prelude.startsWith("@")) {
        selectors = parseSelectors(block.prelude, selectors.length > 0 ? selectors : undefined) ?? [];
      }
      block.selectors = selectors;
    }
    return selectors;
  }
}

/**
 * Declarations outside any rule, as in a `style` attribute, count for every element, and so do those under a selector
 * that cannot be read. `origin` names the stylesheet to the user.
 */
export function parseStylesheet(css: string, origin: string): Stylesheet {
  return new StylesheetParser(css, origin).run();
}
