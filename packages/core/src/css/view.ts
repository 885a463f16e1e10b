import { encodingOfLabel, type View, viewBytes } from "../html/view.ts";

/** CSS Syntax allows this one spelling, at the very start. */
const CHARSET_RULE = /^@charset "([^"]*)";/;

/** Views a stylesheet in the encoding of its mark, its `@charset`, or else the page or sheet that loads it. */
export function viewStylesheet(bytes: Buffer, inherited?: string): View {
  const label = CHARSET_RULE.exec(bytes.toString("latin1", 0, 1024))?.[1];
  return viewBytes(bytes, (label === undefined ? undefined : encodingOfLabel(label)) ?? inherited);
}
