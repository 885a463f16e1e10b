import { ToolError } from "@tools/core/diagnostics";
import { loadAll, YAMLException } from "js-yaml";
import { RUBY_SCHEMA } from "./yaml-schema.ts";

const MAX_DEPTH = 100;
/** How many values and characters aliases may add to a document. */
const MAX_EXPANSION = 1_000_000;
const MAX_REPAIRS = 500;
/** Deeper than any real nesting, and folded away inside quotes and brackets. */
const INDENT = " ".repeat(64);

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

/**
 * Ruby's parser is laxer than the standard in two ways that blogs rely on: quotes and brackets may run on at any
 * indentation, and a comment may touch them. Returns what to insert to make the text standard.
 */
function repairFor(text: string, reason: string, position: number): [at: number, spaces: string] | undefined {
  if (reason === "deficient indentation") return [text.lastIndexOf("\n", position - 1) + 1, INDENT];
  return /^["'\]},]#/.test(text.slice(position - 1, position + 1)) ? [position, " "] : undefined;
}

function load(source: string, file: string, firstLine: number): unknown {
  let text = source;
  let runOn = { from: 0, to: -1 };
  for (let repairs = 0; ; repairs++) {
    try {
      return loadAll(text, { schema: RUBY_SCHEMA, json: true, maxDepth: MAX_DEPTH })[0];
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const { line = 0, position = 0 } = error.mark ?? {};
      const continues =
        runOn.to >= 0 &&
        text
          .split("\n")
          .slice(runOn.to + 1, line)
          .join("")
          .trim() === "";
      const [at, spaces] = repairFor(text, error.reason, position) ?? [text.length];
      if (spaces === INDENT && !continues) runOn = { from: line - 1, to: line };
      else if (spaces === INDENT) runOn.to = line;
      if (at < text.length && repairs < MAX_REPAIRS) {
        text = text.slice(0, at) + spaces + text.slice(at);
        continue;
      }
      const [where, what] =
        continues || spaces ? [runOn.from, "a quote or bracket is not closed"] : [line, error.reason];
      throw new ToolError({ file, line: firstLine + where, cause: `broken YAML: ${what}`, remedy: REMEDY });
    }
  }
}

/** Parses YAML as Jekyll does. `firstLine` is the line of `file` on which it starts. */
export function parseYaml(text: string, file: string, firstLine = 1): unknown {
  const value = load(text.replace(STRAY_CONTROLS, ""), file, firstLine);
  if (!text.includes("*") || isBounded(value, 2 * text.length + MAX_EXPANSION)) return value;
  throw new ToolError({
    file,
    line: firstLine + text.slice(0, text.indexOf("*")).split("\n").length - 1,
    cause: "its YAML aliases add over 1,000,000 characters, or nest over 100 deep",
    remedy: "Use fewer aliases, and none inside the value that it names.",
  });
}
