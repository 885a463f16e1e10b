import { parse } from "parse5";

const EXACT =
  /^(?:pre|textarea|listing|code|script|style|title|xmp|iframe|noembed|noframes|noscript|plaintext|template)$/;
const BOOLEAN = /^(?:async|checked|disabled|hidden|selected|defer)$/;

function attributesOf({ tagName, attrs }) {
  const isDefault = ({ name, value }) =>
    name === "type" && { script: "text/javascript", style: "text/css" }[tagName] === value.toLowerCase();
  return attrs
    .filter((attribute) => !isDefault(attribute))
    .map(
      ({ name, value }) =>
        ` ${name}=${JSON.stringify(BOOLEAN.test(name) && value.toLowerCase() === name ? "" : value)}`,
    )
    .join("");
}

/**
 * The tree that parse5 builds, one node a line, less what a minifier may change. Whitespace is collapsed where it is not
 * preserved; with `trim` it is also taken from the ends of each text, and whether that moved anything is for Chromium.
 */
export function treeOf(html, { scripting = true, trim = true } = {}) {
  const document = parse(html, { scriptingEnabled: scripting });
  const lines = [document.mode];
  const visit = (node, indent, exact) => {
    let text = "";
    const flush = () => {
      const collapsed = text.replace(/[ \t\n\r]+/g, " ");
      const shown = exact ? text : trim ? collapsed.replace(/^ | $/g, "") : collapsed;
      if (shown !== "") lines.push(indent + JSON.stringify(shown));
      text = "";
    };
    for (const child of (node.content ?? node).childNodes) {
      if (child.nodeName === "#text") text += child.value;
      if (child.nodeName === "#text" || child.nodeName === "#comment") continue;
      flush();
      if (child.nodeName === "#documentType") lines.push(`doctype ${child.name} ${child.publicId} ${child.systemId}`);
      else {
        lines.push(`${indent}<${child.namespaceURI.split("/").at(-1)} ${child.tagName}${attributesOf(child)}>`);
        const keeps =
          child.tagName !== "head" && child.attrs.some(({ name, value }) => name === "style" && value.includes("pre"));
        visit(
          child,
          `${indent} `,
          exact || keeps || (EXACT.test(child.tagName) && child.namespaceURI.endsWith("xhtml")),
        );
      }
    }
    flush();
  };
  visit(document, "", false);
  return lines.join("\n");
}
