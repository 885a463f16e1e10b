import { ToolError } from "@tools/core/diagnostics";
import { loadAll, YAMLException } from "js-yaml";
import { lineAt } from "./decoding.ts";
import { RUBY_SCHEMA } from "./yaml-schema.ts";

const MAX_DEPTH = 100;
/** How many values and characters aliases may add to a document. */
const MAX_EXPANSION = 1_000_000;

const STRAY_CONTROLS = /[^\P{Cc}\t\n]|[\ufffe\uffff]/gu;
const REMEDY = "Put quotes around a value that holds : or #, and indent with spaces.";

/** Whether a value stays in bounds once its aliases are followed. One that holds itself never does. */
function isBounded(root: unknown, room: number): boolean {
  let left = room;
  const fits = (value: unknown, depth: number): boolean => {
    left -= typeof value === "string" ? value.length + 1 : 1;
    if (left < 0 || depth > MAX_DEPTH) return false;
    return typeof value !== "object" || Object.values(value ?? {}).every((item) => fits(item, depth + 1));
  };
  return fits(root, 0);
}

function load(text: string, file: string, firstLine: number): unknown {
  // Like Ruby's parser, this one lets quotes and brackets run on at any indentation, and only remarks on it.
  let runsOn: number | undefined;
  const onWarning = ({ reason, mark }: YAMLException): void => {
    if (reason === "deficient indentation") runsOn ??= mark.line - 1;
  };
  try {
    return loadAll(text, null, { schema: RUBY_SCHEMA, json: true, onWarning })[0];
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const isOpen = runsOn !== undefined || error.reason.startsWith("unexpected end");
    const [line, fault] = isOpen
      ? [runsOn ?? error.mark.line - 1, "a quote or bracket is not closed"]
      : [error.mark.line, error.reason];
    const remedy = text.includes(":\u00a0") ? "Replace the no-break space after a colon with a plain one." : REMEDY;
    throw new ToolError({ file, line: firstLine + line, cause: `broken YAML: ${fault}`, remedy });
  }
}

/** Parses YAML as Jekyll does. `firstLine` is the line of `file` on which it starts. */
export function parseYaml(text: string, file: string, firstLine = 1): unknown {
  const value = load(text.replace(STRAY_CONTROLS, ""), file, firstLine);
  if (!text.includes("*") || isBounded(value, 2 * text.length + MAX_EXPANSION)) return value;
  throw new ToolError({
    file,
    line: firstLine + lineAt(text, text.indexOf("*")) - 1,
    cause: "its YAML aliases add over 1,000,000 characters, or nest over 100 deep",
    remedy: "Use fewer aliases, and none inside the value that it names.",
  });
}
