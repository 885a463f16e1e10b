import type { Diagnostic } from "@tools/core/diagnostics";
import { attributeValue } from "@tools/core/html/attributes";
import type { PageView } from "@tools/core/html/page";
import { rawTextEnd } from "@tools/core/html/raw-text";
import { type StartTag, type TokenHandler, tokenizeHtml } from "@tools/core/html/tokens";
import { commentText, endsOpen, isCode, isHydrationMarker } from "./edits/comments.ts";
import { Draft } from "./edits/draft.ts";
import type { InlineCode } from "./edits/inline-code.ts";
import { OptionalTags } from "./edits/optional-tags.ts";
import { References } from "./edits/references.ts";
import { StartTags } from "./edits/start-tags.ts";
import { isCollapsible, Whitespace } from "./edits/whitespace.ts";
import { Cascade } from "./styles/cascade.ts";
import { Landmarks } from "./styles/landmarks.ts";
import { PageStyles } from "./styles/page-styles.ts";
import type { Rules } from "./styles/rules.ts";
import type { ScriptSources } from "./styles/scripts.ts";
import { PRESERVES, VERBATIM } from "./styles/traits.ts";
import type { Survey } from "./survey.ts";
import { Templates } from "./templates.ts";
import { FOSTERS } from "./tree/elements.ts";
import type { Element, TreeListener } from "./tree/open-elements.ts";
import { Tree } from "./tree/tree.ts";

export interface PassSettings {
  keepsComment(text: string): boolean;
  keepEndTags: boolean;
  keepQuotes: boolean;
  inlineCode: InlineCode | undefined;
}

export interface PassInput {
  page: PageView;
  survey: Survey;
  rules: readonly Rules[];
  /** Whether those are all the rules that the page will be shown with. */
  knowsStyles: boolean;
  /** The regions that an earlier pass found to be hydrated. */
  hydrated: ReadonlySet<number>;
  /** The landmarks that scripts are taken to mention. */
  scripted: ReadonlySet<string>;
}

/** One reading of a page. It follows the tree, and lets each kind of edit see the tokens that may be touched. */
export class Pass implements TokenHandler, TreeListener {
  readonly cascade: Cascade;
  readonly landmarks: Landmarks;
  readonly scripts: ScriptSources;
  /** Inline code that could not be read, by offset. */
  readonly faults: { at: number; cause: Diagnostic["cause"] }[] = [];
  changedCode = false;

  readonly #page: PageView;
  readonly #source: string;
  readonly #settings: PassSettings;
  readonly #inlineCode: InlineCode | undefined;
  readonly #tree: Tree;
  readonly #templates: Templates;
  readonly #draft: Draft;
  readonly #whitespace: Whitespace;
  readonly #optionalTags: OptionalTags;
  readonly #references: References;
  readonly #startTags: StartTags;
  /** `</body>` and `</html>`, while nothing but whitespace has followed them. */
  readonly #closers: [start: number, end: number][] = [];
  /** The last text, to see how it ends. */
  #textStart = 0;
  #textEnd = -1;
  /** The last `noscript`: where it ends with scripts on, and what is the current element then. */
  #noscriptEnd = -1;
  #noscriptParent: Element | undefined;

  constructor({ page, survey, rules, knowsStyles, hydrated, scripted }: PassInput, settings: PassSettings) {
    const source = page.text;
    this.#page = page;
    this.#source = source;
    this.#settings = settings;
    this.#inlineCode = survey.hasCspHashes ? undefined : settings.inlineCode;
    this.#templates = new Templates(source);
    this.landmarks = new Landmarks(rules, scripted);
    const styles = new PageStyles(source, rules, this.landmarks, !knowsStyles || !this.#templates.isEmpty);
    this.scripts = { links: new Set(), inline: styles.handlers };
    this.#tree = new Tree(this, survey.followsStandards);
    this.cascade = new Cascade(this.#tree.root, styles, survey.rootTags, hydrated);
    this.#draft = new Draft(source);
    this.#whitespace = new Whitespace(source, this.#draft, () => knowsStyles && this.#tree.certainty === "exact");
    this.#optionalTags = new OptionalTags(this.#draft, survey.followsStandards);
    this.#references = new References(source, page.declared && page.encoding === "utf-8");
    this.#startTags = new StartTags(source, this.#draft, this.#references, styles, settings.keepQuotes);
    if (survey.isFragment) this.#tree.doubt();
  }

  run(): string {
    tokenizeHtml(this.#source, this);
    // Without its closing tags, this may be only the top of a page.
    if (this.#closers.length === 0) this.#whitespace.barrier(this.#tree.current);
    else this.#endPage();
    return this.#draft.finish();
  }

  opened(element: Element): void {
    this.cascade.opened(element);
    this.#whitespace.opened(element);
    if (this.#endTagIsNext()) this.#optionalTags.opened(element);
  }

  closed(element: Element, directly: boolean): void {
    if (!directly && this.#tree.certainty !== "exact") this.cascade.mayStayOpen(element);
    this.#whitespace.closed(element);
    if (this.#endTagIsNext()) this.#optionalTags.closed(element);
  }

  passedOver(): void {
    this.#whitespace.barrier(this.#tree.current);
    this.#interrupt();
  }

  isDone(): boolean {
    return this.#tree.certainty === "lost";
  }

  doctype = this.passedOver;
  ignored = this.passedOver;

  cdata(): void {
    this.#whitespace.content(this.#tree.current);
  }

  startTag(tag: StartTag): void {
    const mayTouch = this.#mayTouchMarkup(tag.start, tag.end);
    this.#keepClosers();
    this.#tree.startTag(tag);
    if (mayTouch && !this.isDone()) this.#startTags.shorten(tag);
    if (tag.name === "noscript" && tag.namespace === "html" && this.#noscriptParent === undefined) {
      this.#noscriptEnd = rawTextEnd(this.#source, tag.end, tag.name);
      this.#noscriptParent = this.#tree.current.parent;
    }
  }

  endTag(name: string, start: number, end: number): void {
    const tree = this.#tree;
    const element = tree.current;
    const mayOmit = this.#mayTouchMarkup(start, end) && !this.#settings.keepEndTags;
    if ((name === "body" || name === "html") && mayOmit && tree.bodyMayEnd && !this.#preserves()) {
      this.#closers.push([start, end]);
      return;
    }
    this.#keepClosers();
    tree.endTag(name);
    if (mayOmit && element.name === name && tree.current === element.parent)
      this.#optionalTags.offer(element, start, end);
    if (start === this.#noscriptEnd) this.#leaveNoscript();
  }

  text(start: number, end: number): void {
    const source = this.#source;
    const mayTouch = this.#mayTouch(start, end);
    let first = start;
    while (first < end && isCollapsible(source.charCodeAt(first))) first++;
    let last = end;
    while (last > first && isCollapsible(source.charCodeAt(last - 1))) last--;
    if (first < last) this.#announceWords(first, last);
    this.#textStart = start;
    this.#textEnd = end;

    const { current } = this.#tree;
    if (!mayTouch || this.isDone() || this.#preserves()) {
      this.#whitespace.content(current);
      this.#interrupt();
    } else {
      if (start < first) this.#whitespace.run(start, first);
      if (first < last) this.#whitespace.words(first, last, current);
      if (last < end) this.#whitespace.run(last, end);
    }
    if (mayTouch && !this.isDone()) this.#references.shortenText(first, last, this.#draft);
  }

  rawText(start: number, end: number, tag: StartTag): void {
    if (tag.name === "script") this.#noteScript(tag, this.#source.slice(start, end));
    // The element was cut short for the sake of browsers with scripts on. Others read on.
    if (end === this.#noscriptEnd) this.#tree.giveUp();
    if (start < this.#noscriptEnd || this.isDone() || this.#templates.overlapping(tag.start, end)) return;
    if (this.#tree.current.traits & VERBATIM) return;
    const written = this.#source.slice(start, end);
    if (tag.name === "title" && !written.includes("<")) this.#references.shortenText(start, end, this.#draft);
    const { code, fault } = this.#inlineCode?.minify(this.#page, tag, written) ?? {};
    if (fault !== undefined) this.faults.push({ at: start, cause: `a ${tag.name} was left as it is: ${fault}` });
    if (code !== undefined && this.#draft.shorten(start, end, code)) this.changedCode = true;
  }

  comment(start: number, end: number): void {
    const text = commentText(this.#source.slice(start, end), this.#page.declared);
    if (text !== undefined && isHydrationMarker(text)) this.cascade.markHydrated(this.#tree.current);
    if (this.#mayTouchMarkup(start, end) && text !== undefined && this.#isNeedless(text, start))
      this.#draft.erase(start, end);
    else this.passedOver();
  }

  #noteScript(tag: StartTag, code: string): void {
    const src = attributeValue(this.#source, tag, "src", this.#page.decode);
    if (src) this.scripts.links.add(src);
    else this.scripts.inline.add(code);
  }

  #isNeedless(text: string, start: number): boolean {
    if (this.#preserves() || isCode(text) || this.#settings.keepsComment(this.#page.decode(text))) return false;
    // Whitespace stays in a table, unless it joins text that is moved out.
    if (this.#tree.certainty !== "exact" && this.#tree.current.categories & FOSTERS) return false;
    // A shift of ISO-2022-JP holds on after the comment.
    if (text.includes("\u011b\u0128\u014a")) return false;
    return this.#textEnd !== start || !endsOpen(this.#source.slice(this.#textStart, start), this.#page);
  }

  #announceWords(start: number, end: number): void {
    const { current } = this.#tree;
    // Before the body, it matters whether a reference or a form feed is whitespace.
    if (current.name !== "body" && current.depth <= 1 && /^[&\f]/.test(this.#source.slice(start, end)))
      this.#tree.giveUp();
    this.#interrupt();
    this.#tree.text();
  }

  #preserves(): boolean {
    return Boolean(this.#tree.current.traits & PRESERVES) || this.cascade.preservesAll;
  }

  #mayTouch(start: number, end: number): boolean {
    const tree = this.#tree;
    // With scripts on, the `noscript` ended inside the last token.
    if (this.#noscriptParent !== undefined && start > this.#noscriptEnd) tree.giveUp();
    const syntax = this.#templates.overlapping(start, end);
    // It may stand for any tags. In `pre` or `code` it is far more likely to be an example.
    if (syntax !== undefined && syntax.start >= start && !this.#preserves()) tree.doubt();
    return syntax === undefined && start > this.#noscriptEnd && !(tree.current.traits & VERBATIM) && !this.isDone();
  }

  #mayTouchMarkup(start: number, end: number): boolean {
    if (this.#mayTouch(start, end)) return true;
    if (this.#templates.straddles(start, end)) this.#tree.giveUp();
    return false;
  }

  /** From here on, browsers with and without scripts must have the same elements open. */
  #leaveNoscript(): void {
    const { current, root } = this.#tree;
    const startedBody = this.#noscriptParent === root && current.name === "body";
    if (current !== this.#noscriptParent && !startedBody) this.#tree.doubt();
    this.#noscriptParent = undefined;
  }

  /** Whether the tag at hand would directly follow the last end tag, in a tree that is known. */
  #endTagIsNext(): boolean {
    const isNext = !this.#whitespace.spaceRemains && this.#tree.certainty === "exact";
    if (!isNext) this.#optionalTags.keep();
    return isNext;
  }

  /** Something that stays has come, so the end tags before it stay too. */
  #interrupt(): void {
    this.#optionalTags.keep();
    this.#keepClosers();
  }

  #keepClosers(): void {
    if (this.#closers.length === 0) return;
    this.#closers.length = 0;
    this.#optionalTags.keep();
  }

  #endPage(): void {
    for (const [start, end] of this.#closers) this.#draft.erase(start, end);
    this.#tree.closeAll();
  }
}
