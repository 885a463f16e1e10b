/** What XML 1.0 cannot hold, even escaped (section 2.2), with the controls that it discourages. */
const FORBIDDEN = /[^\t\n\r -~\u00a0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
/** Searching for these first is about four times as fast on a post that has none. It also finds emoji, which stay. */
const SUSPECT = /[^\t\n\r -~\u00a0-\ud7ff\ue000-\ufffd]/;
const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function dropForbidden(text: string): string {
  return SUSPECT.test(text) ? text.replace(FORBIDDEN, "") : text;
}

/** Text for an element or a double-quoted attribute, in XML or in HTML. */
export function escapeText(text: string): string {
  return dropForbidden(text).replace(/[&<>"]/g, (special) => ESCAPES[special] ?? special);
}

/** The attributes of a start tag, each after a space. Those without a value are left out. */
export function attributes(values: Record<string, string | undefined>): string {
  let written = "";
  for (const [name, value] of Object.entries(values))
    if (value !== undefined) written += ` ${name}="${escapeText(value)}"`;
  return written;
}
