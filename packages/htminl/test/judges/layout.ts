import { compareCaptures } from "@tools/core/testing/browser";
import { createCapture } from "@tools/core/verify/capture";
import { measurePage } from "@tools/core/verify/in-page/measure";

/** What `--verify` sees of pages that load nothing. Writing them into one tab is many times quicker than opening each. */
async function capturesOf(tab, pages) {
  const measurements = await tab.evaluate(`${JSON.stringify(pages)}.map((html) => {
    document.open();
    document.write(html);
    document.close();
    return (${measurePage})();
  })`);
  return measurements.map((json) => createCapture({}, "about:blank", [JSON.parse(json)], { requests: [], errors: [] }));
}

/** For each page, the first difference between its two versions, or undefined. */
export async function firstMoves(tab, before, after) {
  const old = await capturesOf(tab, before);
  const current = await capturesOf(tab, after);
  return old.map((capture, at) => compareCaptures([capture], [current[at]])[0]?.message);
}
