import type { PageView } from "@tools/core/html/page";
import type { TokenTable } from "@tools/core/html/token-table";
import type { CodeMinifier } from "./code-minifier.ts";
import type { Edits } from "./edits.ts";
import type { PageInfo } from "./page-info.ts";
import type { Styles } from "./styles/match-styles.ts";
import type { TreeTable } from "./tree/tree-table.ts";

/** All that the stages have found out about a page. Rules read it and never change it. */
export interface Page {
  view: PageView;
  tokens: TokenTable;
  info: PageInfo;
  tree: TreeTable;
  styles: Styles;
  /** By token, how much of it a rule may edit: see `editable.ts`. */
  editable: Uint8Array;
}

/** The user's options, as rules need them. */
export interface RuleSettings {
  keepsComment(text: string): boolean;
  keepEndTags: boolean;
  keepQuotes: boolean;
  /** Only with `css` or `js`. */
  codeMinifier: CodeMinifier | undefined;
}

/** Marks one kind of edit all through a page. It sees the edits of the rules before it. */
export type Rule = (page: Page, edits: Edits, settings: RuleSettings) => void;
