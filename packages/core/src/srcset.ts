/** A URL runs to the next whitespace, commas and all. Unless it ends in a comma, descriptors follow up to the next one. */
const CANDIDATE = /([^ \t\n\f\r,][^ \t\n\f\r]*)(?:(?<=,)|(?:[^,(]|\([^)]*\)?)*)/g;

/** Where each URL is in a `srcset` or `imagesrcset` value, by the HTML standard's parsing rules. */
export function findSrcsetUrls(srcset: string): { start: number; end: number }[] {
  return [...srcset.matchAll(CANDIDATE)].map(({ index: start, 1: url = "" }) => {
    let end = start + url.length;
    while (srcset[end - 1] === ",") end--;
    return { start, end };
  });
}
