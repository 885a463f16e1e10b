import { attributeValue, findAttribute } from "./attributes.ts";
import type { Namespace, StartTag } from "./token-types.ts";

function setOf(names: string): ReadonlySet<string> {
  return new Set(names.split(/\s+/));
}

export const VOID_ELEMENTS = setOf(
  "area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr",
);

/** The start tags that end SVG and MathML (HTML standard, "rules for parsing tokens in foreign content"). */
const BREAKOUT = setOf(`b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li
  listing menu meta nobr ol p pre ruby s small span strong strike sub sup table tt u ul var`);

/** With those, the HTML elements that are likely to be open around an `svg` whose end tag was forgotten. */
const CONTAINERS = setOf(`a article aside button caption details dialog fieldset figcaption figure footer form header
  label main nav section summary tbody td template tfoot th thead tr`);

const SVG_HOLDS_HTML = setOf("foreignobject desc title");
const MATH_HOLDS_HTML = setOf("mi mo mn ms mtext");

interface OpenElement {
  name: string;
  namespace: Namespace;
  /** Whether start tags inside it follow the rules of HTML. */
  holdsHtml: boolean;
}

function holdsHtml(source: string, tag: StartTag): boolean {
  if (tag.namespace === "html") return true;
  if (tag.namespace === "svg") return SVG_HOLDS_HTML.has(tag.name);
  if (tag.name !== "annotation-xml") return MATH_HOLDS_HTML.has(tag.name);
  return /^(?:text\/html|application\/xhtml\+xml)$/i.test(attributeValue(source, tag, "encoding") ?? "");
}

function breaksOut(tag: StartTag): boolean {
  return tag.name === "font"
    ? ["color", "face", "size"].some((name) => findAttribute(tag, name))
    : BREAKOUT.has(tag.name);
}

/** Follows SVG and MathML, where nothing is raw text. Exact for well-nested markup and for a breakout. */
export class ForeignContent {
  readonly #source: string;
  /** From the outermost `svg` or `math` inwards. */
  readonly #open: OpenElement[] = [];
  readonly #counts = new Map<string, number>();

  constructor(source: string) {
    this.#source = source;
  }

  get isOpen(): boolean {
    return this.#open.length > 0;
  }

  /** Whether the innermost open element is not HTML. */
  get isCurrent(): boolean {
    return (this.#open.at(-1)?.namespace ?? "html") !== "html";
  }

  /** Sets the namespace of the tag. */
  open(tag: StartTag): void {
    const { name } = tag;
    if (this.#open.length === 0 && name !== "svg" && name !== "math") return;
    if (breaksOut(tag)) this.#leave();
    tag.namespace = this.#namespaceFor(name);
    const stays = tag.namespace === "html" ? this.#open.length > 0 && !VOID_ELEMENTS.has(name) : !tag.selfClosing;
    if (!stays) return;
    this.#open.push({ name, namespace: tag.namespace, holdsHtml: holdsHtml(this.#source, tag) });
    this.#counts.set(name, (this.#counts.get(name) ?? 0) + 1);
  }

  close(name: string): void {
    if (this.#open.length === 0) return;
    if (this.#counts.get(name)) while (this.#pop() !== name);
    else if (BREAKOUT.has(name) || CONTAINERS.has(name)) this.#leave();
  }

  #namespaceFor(name: string): Namespace {
    const parent = this.#open.at(-1);
    if (parent?.namespace === "math") {
      if (name === "svg" && parent.name === "annotation-xml") return "svg";
      if ((name === "mglyph" || name === "malignmark") && MATH_HOLDS_HTML.has(parent.name)) return "math";
    }
    if (parent && !parent.holdsHtml) return parent.namespace;
    return name === "svg" || name === "math" ? name : "html";
  }

  #leave(): void {
    while (this.#open.at(-1)?.holdsHtml === false) this.#pop();
  }

  #pop(): string {
    const { name } = this.#open.pop() as OpenElement;
    this.#counts.set(name, (this.#counts.get(name) ?? 1) - 1);
    return name;
  }
}
