import type { PageView } from "@tools/core/html/page";
import { type StartTag, type TokenHandler, tokenizeHtml } from "@tools/core/html/tokens";
import { Comments, isHydrationMarker } from "./edits/comments.ts";
import { Draft } from "./edits/draft.ts";
import type { InlineCode } from "./edits/inline-code.ts";
import { OptionalTags } from "./edits/optional-tags.ts";
import { References } from "./edits/references.ts";
import { StartTags } from "./edits/start-tags.ts";
import { isCollapsible, Whitespace } from "./edits/whitespace.ts";
import { Reach } from "./reach.ts";
import { type KnownTag, type RepeatHandler, Repeats } from "./repeats.ts";
import { Cascade } from "./styles/cascade.ts";
import { Landmarks } from "./styles/landmarks.ts";
import { PageStyles } from "./styles/page-styles.ts";
import type { Rules } from "./styles/rules.ts";
import { PRESERVES } from "./styles/traits.ts";
import type { Survey } from "./survey.ts";
import { Templates } from "./templates.ts";
import type { Element, Tag, TreeListener } from "./tree/open-elements.ts";
import { Tree } from "./tree/tree.ts";

export interface PassSettings {
  keepsComment(text: string): boolean;
  keepEndTags: boolean;
  keepQuotes: boolean;
  inlineCode: InlineCode | undefined;
}

interface PassInput {
  page: PageView;
  survey: Survey;
  rules: readonly Rules[];
  /** Whether those are all the rules that the page will be shown with. */
  knowsStyles: boolean;
  /** The regions that an earlier pass found to be hydrated. */
  hydrated: ReadonlySet<number>;
  /** The landmarks that scripts are taken to mention. */
  scripted: Set<string>;
}

/** One reading of a page. Tokens go to the tree, and those within reach, like what the tree makes of them, to the edits. */
export class Pass implements TokenHandler, RepeatHandler, TreeListener {
  readonly cascade: Cascade;
  readonly landmarks: Landmarks;
  /** Inline code that could not be read, by offset. */
  readonly faults: { at: number; cause: string }[] = [];
  changedCode = false;

  readonly #page: PageView;
  readonly #keepEndTags: boolean;
  readonly #inlineCode: InlineCode | undefined;
  readonly #tree: Tree;
  readonly #styles: PageStyles;
  readonly #repeats: Repeats;
  readonly #reach: Reach;
  readonly #draft: Draft;
  readonly #whitespace: Whitespace;
  readonly #optionalTags: OptionalTags;
  readonly #references: References;
  readonly #startTags: StartTags;
  readonly #comments: Comments;

  constructor({ page, survey, rules, knowsStyles, hydrated, scripted }: PassInput, settings: PassSettings) {
    const source = page.text;
    const templates = new Templates(source);
    const tree = new Tree(this, survey.followsStandards);
    this.landmarks = new Landmarks(rules, scripted);
    const styles = new PageStyles(source, rules, this.landmarks, !knowsStyles || !templates.isEmpty);
    this.cascade = new Cascade(tree.root, styles, survey.rootTags, hydrated);
    this.#page = page;
    this.#keepEndTags = settings.keepEndTags;
    this.#inlineCode = survey.hasCspHashes ? undefined : settings.inlineCode;
    this.#tree = tree;
    this.#styles = styles;
    this.#reach = new Reach(source, tree, templates);
    this.#draft = new Draft(page);
    this.#repeats = new Repeats(source, this.#draft);
    this.#whitespace = new Whitespace(source, this.#draft, tree, knowsStyles);
    this.#optionalTags = new OptionalTags(this.#draft, tree);
    this.#references = new References(source, page.declared && page.encoding === "utf-8");
    this.#startTags = new StartTags(source, this.#draft, this.#references, styles, settings.keepQuotes);
    this.#comments = new Comments(page, tree, settings.keepsComment);
    if (survey.isFragment) tree.doubt();
  }

  run(): Buffer {
    tokenizeHtml(this.#page.text, this);
    // Without its last end tags, this may be only the top of a page.
    if (this.#optionalTags.endPage()) this.#tree.closeAll();
    else this.#whitespace.barrier(this.#tree.current);
    return this.#draft.finish();
  }

  opened(element: Element): void {
    this.cascade.opened(element);
    this.#whitespace.opened(element);
    this.#optionalTags.opened(element, this.#whitespace.spaceRemains);
  }

  closed(element: Element, directly: boolean): void {
    if (!directly && this.#tree.certainty !== "exact") this.cascade.mayStayOpen(element);
    this.#whitespace.closed(element);
    this.#optionalTags.closed(element, directly, this.#whitespace.spaceRemains);
  }

  passedOver(): void {
    this.#whitespace.barrier(this.#tree.current);
    this.#optionalTags.keep();
  }

  doctype(): void {
    this.passedOver();
  }

  ignored(): void {
    this.passedOver();
  }

  cdata(): void {
    this.#whitespace.content(this.#tree.current);
  }

  get openName(): string {
    return this.#tree.current.name;
  }

  skip(at: number): number {
    return this.#repeats.read(at, this);
  }

  startTag(written: StartTag): void {
    const { name, namespace, selfClosing, start, end } = written;
    const kind = this.#tree.kindOf(name, namespace);
    const tag: Tag = { name, namespace, selfClosing, kind, style: this.#styles.styleOf(name, written) };
    const mayEdit = this.#open(tag, start, end);
    this.#reach.afterStartTag(written);
    if (!mayEdit) return;
    this.#startTags.shorten(written);
    this.#repeats.remember(tag, start, end);
  }

  repeatedTag(known: KnownTag, start: number): void {
    if (this.#open(known.tag, start, start + known.end - known.start))
      this.#draft.repeat(known.start, known.end, start);
  }

  plainLimit(start: number): number {
    return this.#tree.takesPhrasing ? this.#reach.limit(start) : start;
  }

  word(): void {
    this.#whitespace.content(this.#tree.current);
    this.#optionalTags.keep();
  }

  endTag(name: string, start: number, end: number): void {
    const tree = this.#tree;
    const element = tree.current;
    const mayOmit = this.#reach.markup(start, end) && !this.#keepEndTags;
    if (mayOmit && (name === "body" || name === "html") && tree.bodyMayEnd && !this.#preserves()) {
      this.#optionalTags.offerPageEnd(start, end);
      return;
    }
    tree.endTag(name);
    this.#reach.afterEndTag(start);
    if (mayOmit && element.name === name && !element.isOpen) this.#optionalTags.offer(element, start, end);
  }

  text(start: number, end: number): void {
    const source = this.#page.text;
    const isWithinReach = this.#reach.text(start, end);
    let first = start;
    while (first < end && isCollapsible(source.charCodeAt(first))) first++;
    let last = end;
    while (last > first && isCollapsible(source.charCodeAt(last - 1))) last--;
    this.#comments.afterText(start, end);

    // Whitespace comes before the body that the words after it may imply.
    if (start < first) this.#blank(start, first, isWithinReach);
    if (first === last) return;
    this.#optionalTags.keep();
    this.#tree.text(source, first);
    if (isWithinReach) this.#references.shortenText(first, last, this.#draft);
    if (isWithinReach && !this.#preserves()) this.#whitespace.words(first, last, this.#tree.current);
    else this.#whitespace.content(this.#tree.current);
    if (last < end) this.#blank(last, end, isWithinReach);
  }

  rawText(start: number, end: number, tag: StartTag): void {
    const written = this.#page.text.slice(start, end);
    if (tag.name === "script") this.landmarks.scripts.addElement(this.#page, tag, written);
    if (!this.#reach.rawText(start, end)) return;
    // After a `<`, a written-out `>` could complete the end tag.
    if (tag.name === "title" && !written.includes("<")) this.#references.shortenText(start, end, this.#draft);
    const { code, fault } = this.#inlineCode?.minify(this.#page, tag, written) ?? {};
    if (fault !== undefined) this.faults.push({ at: start, cause: `a ${tag.name} was left as it is: ${fault}` });
    if (code !== undefined && this.#draft.shorten(start, end, code)) this.changedCode = true;
  }

  comment(start: number, end: number): void {
    if (isHydrationMarker(this.#page.text.slice(start, end))) this.cascade.markHydrated(this.#tree.current);
    const mayEdit = this.#reach.markup(start, end) && !this.#preserves();
    if (mayEdit && this.#comments.isNeedless(start, end)) this.#draft.erase(start, end);
    else this.passedOver();
  }

  /** Returns whether the tag may be edited. */
  #open(tag: Tag, start: number, end: number): boolean {
    const isWithinReach = this.#reach.markup(start, end);
    this.#tree.startTag(tag);
    return isWithinReach && this.#tree.certainty !== "lost";
  }

  #blank(start: number, end: number, isWithinReach: boolean): void {
    if (isWithinReach && !this.#preserves()) this.#whitespace.run(start, end);
    else this.word();
  }

  #preserves(): boolean {
    return Boolean(this.#tree.current.traits & PRESERVES) || this.cascade.preservesAll;
  }
}
