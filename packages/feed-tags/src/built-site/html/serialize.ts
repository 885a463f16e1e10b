import { type Element, type Node, RAW_TEXT, VOID } from "./element.ts";

const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const escapeOne = (special: string): string => ESCAPES[special] ?? special;

function serializeElement(element: Element): string {
  const { name, children, isForeign } = element;
  let tag = `<${name}`;
  for (const [attribute, value] of element.attributes) tag += ` ${attribute}="${value.replace(/[&<>"]/g, escapeOne)}"`;
  if (isForeign && children.length === 0) return `${tag}/>`;
  if (isForeign) return `${tag}>${serialize(children)}</${name}>`;
  if (VOID.has(name)) return `${tag}>`;
  return `${tag}>${RAW_TEXT.has(name) ? children.join("") : serialize(children)}</${name}>`;
}

/** HTML with every end tag and quote, so that it can stand inside any other. */
export function serialize(nodes: readonly Node[]): string {
  let html = "";
  for (const node of nodes)
    html += typeof node === "string" ? node.replace(/[&<>]/g, escapeOne) : serializeElement(node);
  return html;
}
