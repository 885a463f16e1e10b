import { CDATA, COMMENT, END_TAG, RAW_TEXT, START_TAG, TEXT, type TokenTable } from "@tools/core/html/token-table";
import type { PageInfo } from "../page-info.ts";
import { OtherReaders } from "./other-readers.ts";
import { TreeBuilder } from "./tree-builder.ts";
import { COMMENT_NODE, DATA, NO_NODE, type TreeTable } from "./tree-table.ts";

/** Fills `tree` with the elements that a browser makes of the tokens, for as long as that is certain. */
export function buildTree(tokens: TokenTable, info: PageInfo, tree: TreeTable): TreeTable {
  const builder = new TreeBuilder(tokens, tree, info.followsStandards);
  const otherReaders = new OtherReaders(tokens, tree, builder, info.templateSyntax);
  // It may be included anywhere.
  if (info.isFragment) builder.doubt();
  const read = readTokens(tokens, tree, builder, otherReaders);
  tree.firstUnreadToken = builder.hasGivenUp ? read - 1 : tokens.count;
  // Even a `body` tag in the part that is not followed gives its attributes to the body.
  for (let token = read; token < tokens.count; token++)
    if (tokens.kind[token] === START_TAG) builder.addAttributes(token);
  builder.end();
  return tree;
}

/** Returns the count of tokens that were read before the builder gave up. */
function readTokens(tokens: TokenTable, tree: TreeTable, builder: TreeBuilder, otherReaders: OtherReaders): number {
  const { count, kind, start, name } = tokens;
  const noscript = tokens.nameIndex("noscript");
  let token = 0;
  for (; token < count && !builder.hasGivenUp; token++) {
    if ((start[token + 1] as number) > otherReaders.agreeUntil) otherReaders.check(token);
    const tokenKind = kind[token];
    if (tokenKind === TEXT) builder.text(token);
    else if (tokenKind === START_TAG || tokenKind === END_TAG) {
      if (tokenKind === START_TAG) builder.startTag(token);
      else builder.endTag(token);
      if (name[token] === noscript) otherReaders.afterNoscriptTag(token);
    } else {
      const event =
        tokenKind === COMMENT ? COMMENT_NODE : tokenKind === RAW_TEXT || tokenKind === CDATA ? DATA : NO_NODE;
      tree.addEvent(event, token, builder.current.element);
    }
  }
  return token;
}
