import { UsageError } from "@tools/core/diagnostics";
import { compile, type Options } from "css-select";
import { type Element, type Node, textOf } from "./element.ts";
import type { Tree } from "./parse.ts";

/** The elements that match, but for those inside another match. */
export type Selector = (tree: Tree) => Element[];

const childrenOf = (node: Node | undefined): Node[] => (typeof node === "object" ? node.children : []);
const parentOf = (node: Node): Element | undefined => (typeof node === "string" ? undefined : node.parent);

const adapter: Options<Node, Element>["adapter"] = {
  isTag: (node): node is Element => typeof node !== "string" && node.parent !== undefined,
  getName: (element) => element.name,
  getAttributeValue: (element, name) => element.get(name),
  hasAttrib: (element, name) => element.attributes.has(name),
  getChildren: childrenOf,
  getParent: (node) => parentOf(node) ?? null,
  getSiblings: (node) => childrenOf(parentOf(node)),
  getText: (node) => (typeof node === "string" ? node : textOf(node)),
  removeSubsets: (nodes) => nodes,
};

/** `flag` is named in the error for a selector that is not CSS. */
export function compileSelector(css: string | undefined, flag: string): Selector | undefined {
  if (css === undefined) return undefined;
  let matches: (element: Element) => boolean;
  try {
    if (css.trim() === "") throw new SyntaxError("empty");
    matches = compile<Node, Element>(css, { adapter, relativeSelector: false });
  } catch {
    throw new UsageError(
      `${flag} "${css}" is not a CSS selector`,
      "Write it as in a style sheet, such as '.post time'.",
    );
  }
  return ({ elements }) => {
    const found: Element[] = [];
    for (const element of elements)
      if (element.parent && !found.at(-1)?.contains(element) && matches(element)) found.push(element);
    return found;
  };
}
