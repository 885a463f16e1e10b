import { type Diagnostic, ToolError } from "@tools/core/diagnostics";
import { lineAt } from "./decoding.ts";
import { type Data, isData } from "./values.ts";
import { parseYaml } from "./yaml.ts";

/** Text that may hold Liquid, and where it came from. */
export interface Source {
  file: string;
  body: string;
  /** The line of the file on which the body starts. */
  bodyLine: number;
}

export interface FrontMatter extends Source {
  data: Data;
  /** The text before the body, with its fences. */
  head: string;
}

const OPENING = /^---[ \t]*\n/;
/** With the blank lines after it. */
const CLOSING = /\n(?:---|\.\.\.)[ \t\n]*(?:\n|$)/;

export function parseMapping(yaml: string, file: string, firstLine: number): Data {
  const data = parseYaml(yaml, file, firstLine) ?? {};
  if (isData(data)) return data;
  const remedy = 'Write each as "key: value", with a space after the colon.';
  throw new ToolError({ file, line: firstLine, cause: "broken YAML: these are not keys with values", remedy });
}

export function splitFrontMatter(text: string, file: string): FrontMatter {
  const closing = OPENING.test(text) ? CLOSING.exec(text) : null;
  if (!closing) return { file, data: {}, head: "", body: text, bodyLine: 1 };
  const head = text.slice(0, closing.index + closing[0].length);
  const data = parseMapping(text.slice(text.indexOf("\n") + 1, closing.index + 1), file, 2);
  return { file, data, head, body: text.slice(head.length), bodyLine: lineAt(text, head.length) };
}

/** Jekyll reads misplaced front matter as part of the body, without a word. */
export function checkFences({ file, head, body }: FrontMatter): Diagnostic | undefined {
  if (head !== "" || !/^\s*-{3,}[ \t]*\n\s*[\w-]+[ \t]*:\s/.test(body)) return undefined;
  return {
    file,
    line: 1,
    cause: "what looks like front matter is read as text, as Jekyll reads it",
    remedy: "Make --- the very first line, and end the front matter with another.",
  };
}

/** The line on which a top-level key is set. */
export function lineOfKey(yaml: string, key: string): number | undefined {
  const index = yaml.split("\n").findLastIndex((line) => line.replace(/["'\s]/g, "").startsWith(`${key}:`));
  return index < 0 ? undefined : index + 1;
}
