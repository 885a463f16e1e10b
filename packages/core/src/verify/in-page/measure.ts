/// <reference lib="dom" />
import type { PageControl } from "./control.ts";

export interface MeasuredElement {
  /** The index of its parent among the measured elements, or -1. */
  parent: number;
  tag: string;
  /** Its place among its siblings of the same tag. */
  nth: number;
  /** `#id` or `tag.class`, if it has either. */
  selector?: string;
  /** The words of its own text or value, with a space between. */
  text?: string;
  /** The URL of the image that it shows; "" if that failed to load. */
  image?: string;
  color?: string;
  /** x, y, width and height: of each word, or of the element if it is an image, a control or the like. */
  boxes?: number[];
}

export interface Measurement {
  title: string;
  leftFor?: string;
  elements: MeasuredElement[];
}

/** A `Measurement` as JSON, which leaves the browser many times faster than objects do. */
export function measurePage(control: PageControl | undefined): string {
  const BOXED = new Set("img svg use canvas video audio iframe object embed input select textarea hr".split(" "));
  const PLAIN_NAME = /^[a-z_][\w-]*$/i;
  const elements: MeasuredElement[] = [];
  const range = document.createRange();
  const { scrollX, scrollY } = window;

  const boxOf = ({ x, y, width, height }: DOMRect): number[] =>
    [x + scrollX, y + scrollY, width, height].map((number) => Math.round(number * 10) / 10);

  const selectorOf = (element: Element): string | undefined => {
    const id = element.getAttribute("id") ?? "";
    if (PLAIN_NAME.test(id)) return `#${id}`;
    const name = element
      .getAttribute("class")
      ?.split(/\s+/)
      .find((word) => PLAIN_NAME.test(word));
    return name && `${PLAIN_NAME.test(element.localName) ? element.localName : ""}.${name}`;
  };

  /** The text nodes are neighbours, but for comments: `wo<!-- -->rd` is one word. */
  const measureWords = (nodes: Text[], words: string[], boxes: number[]): void => {
    let index = 0;
    let start = 0;
    const locate = (offset: number): [Text, number] => {
      while (offset >= start + (nodes[index] as Text).length) start += (nodes[index++] as Text).length;
      return [nodes[index] as Text, offset - start];
    };
    for (const match of nodes
      .map(({ data }) => data)
      .join("")
      .matchAll(/[^ \t\n\r]+/g)) {
      range.setStart(...locate(match.index));
      const [last, offset] = locate(match.index + match[0].length - 1);
      range.setEnd(last, offset + 1);
      const rect = range.getBoundingClientRect();
      if (rect.width === 0) continue;
      words.push(match[0]);
      boxes.push(...boxOf(rect));
    }
  };

  const shownValue = (element: Element): string | undefined => {
    if (element instanceof HTMLSelectElement) return element.selectedOptions[0]?.label;
    if (!(element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement)) return undefined;
    if (element instanceof HTMLInputElement && /^(checkbox|radio)$/.test(element.type))
      return element.checked ? "[x]" : "[ ]";
    return element.value || element.placeholder;
  };

  const visit = (
    element: Element,
    parent: number,
    nth: number,
    inherited: { background: string; clear: boolean },
  ): void => {
    const style = getComputedStyle(element);
    if (style.display === "none") return;
    const measured: MeasuredElement = { parent, tag: element.localName, nth, selector: selectorOf(element) };
    const index = elements.push(measured) - 1;
    const { backgroundColor } = style;
    const background = backgroundColor === "rgba(0, 0, 0, 0)" ? inherited.background : backgroundColor;
    const clear = inherited.clear || style.opacity === "0";
    const words: string[] = [];
    const boxes: number[] = [];
    const counts = new Map<string, number>();
    let texts: Text[] = [];
    for (const container of [control?.shadowRootOf(element), element]) {
      for (let node = container?.firstChild; node; node = node.nextSibling) {
        if (node.nodeName === "#text") texts.push(node as Text);
        if (texts.length > 0 && !node.nextSibling?.nodeName.startsWith("#")) {
          measureWords(texts, words, boxes);
          texts = [];
        }
        // Not `instanceof`, since a page may have its own global `Element` or `Text`.
        if (node.nodeType !== node.ELEMENT_NODE) continue;
        const place = (counts.get(node.nodeName) ?? 0) + 1;
        counts.set(node.nodeName, place);
        visit(node as Element, index, place, { background, clear });
      }
    }
    if (BOXED.has(element.localName)) {
      const rect = element.getBoundingClientRect();
      if (rect.width * rect.height > 0) measured.boxes = boxOf(rect);
      measured.text = shownValue(element);
      if (element instanceof HTMLImageElement)
        measured.image = element.naturalWidth > 0 ? element.currentSrc.slice(0, 2000) : "";
    } else if (words.length > 0) Object.assign(measured, { text: words.join(" "), boxes });
    if (measured.boxes) {
      const color = measured.text ? `${style.color} on ${background}` : "visible";
      measured.color = clear || style.visibility !== "visible" ? "invisible" : color;
    }
  };

  visit(document.documentElement, -1, 1, { background: "the page", clear: false });
  return JSON.stringify({ title: document.title, leftFor: control?.leftFor, elements } satisfies Measurement);
}
