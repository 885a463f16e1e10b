import { UsageError } from "@tools/core/diagnostics";
import type { TokenTable } from "@tools/core/html/token-table";
import { Column } from "../column.ts";
import type { MinifyOptions } from "../options.ts";
import type { PageInfo } from "../page-info.ts";
import { MENTIONS_EVERYTHING, type Mentions, Scripts } from "../site/scripts.ts";
import { inferSiteUrl, type LinkedFile, type PageLocation, SiteFiles } from "../site/site-files.ts";
import { Stylesheets } from "../site/stylesheets.ts";
import { HEAD, NONE, type TreeTable } from "../tree/tree-table.ts";
import { cascade } from "./cascade.ts";
import { SOURCE_TEXT_SELECTORS, SPHINX_SCRIPT, SPHINX_TEXT_SELECTOR } from "./defaults.ts";
import { findHydrated, ROOT_SELECTORS } from "./hydration.ts";
import { Matcher } from "./matcher.ts";
import { OwnTraits } from "./own-traits.ts";
import { RuleIndexes } from "./rule-indexes.ts";
import { parseSelectors } from "./selectors.ts";
import type { Stylesheet } from "./stylesheet.ts";
import { PRESERVES, READ_AS_TEXT, type Traits, VERBATIM } from "./traits.ts";

/** What the styles and scripts of a page mean for its elements. */
export interface Styles {
  /** By element. */
  traits: Int32Array;
  stylesheets: readonly Stylesheet[];
  unread: readonly LinkedFile[];
  /** Whether those are all the rules that the page will be shown with. */
  areKnown: boolean;
  mentions: Mentions;
  /** The elements that preserve whitespace because of what they hold, each with its reason. */
  preservedFor: ReadonlyMap<number, string>;
  matcher: Matcher;
}

/** Rules that come from no stylesheet. Throws a `UsageError` for a selector that cannot be read. */
function rulesFor(lists: readonly string[], traits: Traits, describe: (list: string) => string): Stylesheet {
  const rules = lists.flatMap((list) => {
    const selectors = parseSelectors(list);
    if (!selectors?.length) throw new UsageError(`"${list}" is not a selector`, "Write it as in CSS: .poem, #log");
    return selectors.map((selector) => ({ selector, traits, description: describe(list) }));
  });
  return { rules, testedValues: new Set(), testsCodeType: false };
}

/** The children of a declarative shadow root's host are shown in its slots, which may stand in a `pre`. */
function addShadowHosts(tokens: TokenTable, tree: TreeTable, preservedFor: Map<number, string>): void {
  const attributes = [tokens.nameIndex("shadowrootmode"), tokens.nameIndex("shadowroot")].filter((name) => name >= 0);
  for (let element = HEAD + 1; attributes.length > 0 && element < tree.elementCount; element++) {
    const tag = tree.startTag[element] as number;
    if (tag === NONE || !attributes.some((name) => tokens.findAttribute(tag, name) >= 0)) continue;
    preservedFor.set(tree.parent[element] as number, "a declarative shadow root");
  }
}

/** Works out the styles of pages, and remembers the stylesheets and scripts that they share. */
export class StyleMatcher {
  readonly #stylesheets: Stylesheets;
  readonly #scripts: Scripts;
  readonly #indexes = new RuleIndexes();
  readonly #traits = new Column(Int32Array);
  readonly #preserved: Stylesheet;
  readonly #sourceText = rulesFor(
    SOURCE_TEXT_SELECTORS,
    PRESERVES,
    (one) => `${one}, whose text a library reads as source`,
  );
  readonly #searchedText = rulesFor([SPHINX_TEXT_SELECTOR], READ_AS_TEXT, () => "the excerpts of Sphinx's search");
  readonly #hydrationRoots = rulesFor(ROOT_SELECTORS.split(/,\s+/), PRESERVES, (root) => `the hydration root ${root}`);

  /** Throws a `UsageError` for bad options. */
  constructor(options: MinifyOptions) {
    const siteFiles = new SiteFiles(options);
    this.#stylesheets = new Stylesheets(siteFiles);
    this.#scripts = new Scripts(siteFiles);
    this.#preserved = rulesFor(options.preserve ?? [], PRESERVES | VERBATIM, (list) => `--preserve ${list}`);
  }

  /** Without a `location`, the files that the page links to cannot be read. The result is valid until the next call. */
  match(tokens: TokenTable, tree: TreeTable, info: PageInfo, encoding: string, location?: PageLocation): Styles {
    const { baseHref, canonicalUrl, isFragment } = info;
    const referrer = location && { ...location, baseHref, inferredSiteUrl: inferSiteUrl(canonicalUrl, location) };
    const { stylesheets, unread } = this.#stylesheets.of(info, referrer, encoding);
    const areKnown = unread.length === 0 && !isFragment && !info.generatesStyles;
    // What includes a fragment, or what a template includes, may bring any script.
    const isPartial = isFragment || info.templateSyntax.length > 0;
    const mayRunScripts = info.hasScripts || isPartial;
    const mentions = isFragment ? MENTIONS_EVERYTHING : this.#scripts.of(info, referrer);

    const preservedFor = mayRunScripts ? findHydrated(tokens, tree, info) : new Map<number, string>();
    addShadowHosts(tokens, tree, preservedFor);
    const all = [...stylesheets, this.#preserved, this.#sourceText];
    if (mayRunScripts) all.push(this.#hydrationRoots);
    if (info.scriptUrls.some((url) => SPHINX_SCRIPT.test(url))) all.push(this.#searchedText);
    const ownTraits = new OwnTraits(tokens, tree, !areKnown || isPartial);
    const hasVerbatimRules = this.#preserved.rules.length > 0;

    const attempt = (usesTree: boolean): Styles | undefined => {
      const matcher = new Matcher(this.#indexes.get(all, usesTree ? mentions : undefined), tokens, tree, usesTree);
      const traits = this.#traits.zeros(tree.elementCount);
      for (const element of preservedFor.keys()) traits[element] = PRESERVES;
      if (!cascade({ tokens, tree, ownTraits, matcher, hasVerbatimRules }, traits)) return undefined;
      return { traits, stylesheets, unread, areKnown, mentions, preservedFor, matcher };
    };
    // Where the browser repairs the tree, it may give any element other ancestors.
    return (tree.isExact && tree.repeatedTags.length === 0 && attempt(true)) || (attempt(false) as Styles);
  }
}
