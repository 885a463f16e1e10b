import { Token, type TokenType, tokenizeCss, unescapeCss } from "@tools/core/css/tokens";
import { EVERYTHING, PARENT_RULE, type Subject, subjectsOf } from "./selectors.ts";
import { bearsOnWhitespace, declarationTraits, INHERITED, type Traits } from "./traits.ts";

/** A selector that tests an attribute's value, or one that tells a script or style by its `type`. */
const VALUE_TEST = /\[\s*([\w-]+)\s*[~|^$*]?=/g;
const CODE_TYPE_TEST = /(?:script|style)\[\s*type|\[\s*type[^[\]]*(?:script|css)/i;

function addTo(table: Map<string, Traits>, key: string, traits: Traits): void {
  table.set(key, (table.get(key) ?? 0) | traits);
}

/** All that stylesheets say about whitespace, and about the attributes that could be shortened. */
export class Rules {
  /** By the keys of subjects. */
  readonly traits = new Map<string, Traits>();
  /** By key and then by landmark, what counts only inside that, provided that no script knows of it. */
  readonly scoped = new Map<string, Map<string, Traits>>();
  readonly landmarks = new Set<string>();
  readonly testedValues = new Set<string>();
  testsCodeType = false;

  add(subjects: readonly Subject[], traits: Traits): void {
    for (const { key, mask, landmark } of subjects) {
      const given = traits & mask;
      if (given === 0) continue;
      // A wrong guess about preserved whitespace would spoil far more than one space.
      if (landmark === undefined || given & INHERITED) addTo(this.traits, key, given);
      else {
        const byLandmark = this.scoped.get(key) ?? new Map<string, Traits>();
        this.scoped.set(key, byLandmark);
        this.landmarks.add(landmark);
        addTo(byLandmark, landmark, given);
      }
    }
  }

  /** Adds the rules of a stylesheet. Declarations outside any rule, as in a `style` attribute, count for `*`. */
  read(css: string): this {
    new RuleReader(css, this).run();
    return this;
  }
}

/** An open `{`. Few blocks hold anything of interest, so their selectors are parsed only on demand. */
interface Block {
  prelude: string;
  subjects?: readonly Subject[];
}

const CLOSERS = new Map<TokenType, TokenType>([
  [Token.Function, Token.CloseParen],
  [Token.OpenParen, Token.CloseParen],
  [Token.OpenSquare, Token.CloseSquare],
]);

class RuleReader {
  readonly #css: string;
  readonly #rules: Rules;
  readonly #blocks: Block[] = [{ prelude: "", subjects: EVERYTHING }];
  /** The tokens that would close the open brackets, inside which `;` and braces end nothing. */
  readonly #closers: TokenType[] = [];
  /** The prelude or declaration so far, without comments. */
  #text = "";

  constructor(css: string, rules: Rules) {
    this.#css = css;
    this.#rules = rules;
  }

  run(): void {
    tokenizeCss(this.#css, (type, start, end) => {
      if (this.#closers.length > 0 || !this.#endsText(type)) this.#gather(type, start, end);
    });
    this.#declare();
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
    for (const [, name = ""] of prelude.matchAll(VALUE_TEST)) this.#rules.testedValues.add(name.toLowerCase());
    this.#rules.testsCodeType ||= CODE_TYPE_TEST.test(prelude);
  }

  #declare(): void {
    const colon = this.#text.indexOf(":");
    const property = unescapeCss(this.#text.slice(0, Math.max(colon, 0)))
      .trim()
      .toLowerCase();
    if (!bearsOnWhitespace(property)) return;
    const value = unescapeCss(this.#text.slice(colon + 1))
      .toLowerCase()
      .replace(/ +/g, " ");
    const traits = declarationTraits(property, value.replace(/! ?important/, "").trim());
    if (traits !== 0) this.#rules.add(this.#subjects(), traits);
  }

  #subjects(): readonly Subject[] {
    const known = this.#blocks.findLastIndex((block) => block.subjects);
    let subjects = this.#blocks[known]?.subjects ?? EVERYTHING;
    for (const block of this.#blocks.slice(known + 1)) {
      // Any element may play a keyframe, or be the root of a scope.
      if (/^(?:@scope|(?:from|to)(?![\w-]))/i.test(block.prelude)) subjects = EVERYTHING;
      else if (!block.prelude.startsWith("@")) subjects = subjectsOf(block.prelude, subjects) ?? EVERYTHING;
      block.subjects = subjects;
    }
    return subjects;
  }
}
