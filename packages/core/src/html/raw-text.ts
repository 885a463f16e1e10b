/** The end tag of each element whose contents are not markup. */
const END_TAGS = new Map(
  ["script", "style", "title", "textarea", "xmp", "iframe", "noembed", "noframes", "noscript"].map((name) => [
    name,
    new RegExp(`</${name}[ \\t\\n\\f\\r/>]`, "gi"),
  ]),
);

const SCRIPT_STATE_CHANGE = /<!(?=--)|-->|<\/?script[ \t\n\f\r/>]/gi;

/** `noscript` is not among them: it is raw text only while scripts are on. */
export function holdsRawText(name: string): boolean {
  return name === "plaintext" || (END_TAGS.has(name) && name !== "noscript");
}

/** After `<!--`, a `<script>` hides the next `</script>` (HTML standard, "script data double escaped state"). */
function scriptEnd(source: string, from: number): number {
  let state: "plain" | "escaped" | "double" = "plain";
  SCRIPT_STATE_CHANGE.lastIndex = from;
  for (let match = SCRIPT_STATE_CHANGE.exec(source); match; match = SCRIPT_STATE_CHANGE.exec(source)) {
    const [found] = match;
    if (found === "-->") state = "plain";
    else if (found === "<!") state = state === "plain" ? "escaped" : state;
    else if (found[1] !== "/") state = state === "escaped" ? "double" : state;
    else if (state === "double") state = "escaped";
    else return match.index;
  }
  return source.length;
}

/** Where the raw text of a `name` element ends, if it starts at `from`: at its end tag, or else with the source. */
export function rawTextEnd(source: string, from: number, name: string): number {
  if (name === "script") return scriptEnd(source, from);
  const endTag = END_TAGS.get(name);
  if (endTag === undefined) return source.length;
  endTag.lastIndex = from;
  return endTag.exec(source)?.index ?? source.length;
}
