/** Runs in the browser: the box of every word and element, one a line. */
function measure() {
  const lines = [];
  const box = ({ x, y, width, height }) => [x, y, width, height].map((number) => number.toFixed(2)).join(" ");
  const range = document.createRange();
  const walker = document.createTreeWalker(document.documentElement, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  for (let node = walker.currentNode; node; node = walker.nextNode()) {
    if (node instanceof Element) {
      const rect = node.getBoundingClientRect();
      lines.push(`<${node.localName}> ${rect.width * rect.height > 0 ? box(rect) : ""}`);
      continue;
    }
    // A comment does not part a word.
    const parts = [node];
    for (let next = node.nextSibling; next instanceof CharacterData; next = next.nextSibling)
      if (next instanceof Text) parts.push(walker.nextNode());
    const place = (offset, part = 0) =>
      offset < parts[part].length ? [parts[part], offset] : place(offset - parts[part].length, part + 1);
    const text = parts.map(({ data }) => data).join("");
    for (const { 0: word, index } of text.matchAll(/[^ \t\n\r]+/g)) {
      const [lastPart, last] = place(index + word.length - 1);
      range.setStart(...place(index));
      range.setEnd(lastPart, last + 1);
      const rect = range.getBoundingClientRect();
      if (rect.width > 0) lines.push(`${word} ${box(rect)}`);
    }
  }
  return lines;
}

/** The layout of the page at a URL. */
export async function layoutAt(page, url) {
  await page.goto(url);
  return page.evaluate(measure);
}

/** The layouts of pages that load nothing. Writing them into one tab is many times quicker than opening each. */
export function layoutsOf(page, documents) {
  return page.evaluate(`${JSON.stringify(documents)}.map((html) => {
    document.open();
    document.write(html);
    document.close();
    return (${measure})();
  })`);
}

/** The first box that moved. Chromium rounds each piece of text to 1/64 pixel, so joining two may shift what follows by that. */
export function firstMove(before, after) {
  const differ = (a = "", b = "") => {
    const [[name, ...box], [otherName, ...otherBox]] = [a.split(" "), b.split(" ")];
    return (
      name !== otherName || box.length !== otherBox.length || box.some((n, at) => Math.abs(n - otherBox[at]) > 0.1)
    );
  };
  const at = [...before, ""].findIndex((line, index) => differ(line, after[index]));
  return at < 0 ? undefined : `${before[at]} became ${after[at]}`;
}
