/** A call with one argument, or an assignment: `Search.setIndex({…})`, `var store = […];`. */
const WRAPPER = /^\s*(?:(?:var|let|const) )?[\w$.]+\s*[(=]\s*(?=[{[])/;
/** The tokens of JSON. The bounds keep the engine's backtracking stack small. */
const JSON_TOKENS = /(?:[\s\d{}[\]:,.-]+|"[^"\\]*(?:\\.[^"\\]*){0,1000}"|true|false|null){1,1000}/y;
const LARGE = 100_000;

/**
 * Whether a large script only hands over JSON, as a search index does. It then has no imports, comments or logic, and
 * is read as a JSON file is. That takes a seventh off a run on the Python docs, whose index has 3.6 MB.
 */
export function isLargeData(js: string): boolean {
  let end = js.length >= LARGE ? WRAPPER.exec(js)?.[0].length : undefined;
  if (end === undefined) return false;
  for (JSON_TOKENS.lastIndex = end; JSON_TOKENS.test(js); ) end = JSON_TOKENS.lastIndex;
  return /^\)?;?\s*$/.test(js.slice(end));
}
