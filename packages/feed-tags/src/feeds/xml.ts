import { attributes, escapeText } from "../markup.ts";

export const DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n';

export function element(name: string, text: string | undefined): string | undefined {
  return text === undefined ? undefined : `<${name}>${escapeText(text)}</${name}>`;
}

export function emptyElement(name: string, values: Record<string, string | undefined>): string {
  return `<${name}${attributes(values)}/>`;
}

/** A "]]>" in the text would end the section, so it is split over two. */
export function cdata(text: string): string {
  return `<![CDATA[${text.replaceAll("]]>", "]]]]><![CDATA[>")}]]>`;
}

/** Each item that is there, on a line of its own. */
export function lines(indent: string, items: (string | undefined)[]): string {
  return items.map((item) => (item === undefined ? "" : `${indent}${item}\n`)).join("");
}
