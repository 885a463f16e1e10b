// Front matter as Hugo, Zola, Eleventy and Astro write it, put into Jekyll's keys.
import { ToolError } from "@tools/core/diagnostics";
import { parse as parseToml, TomlDate, TomlError } from "smol-toml";
import { lineAt } from "../jekyll/decoding.ts";
import { type FrontMatter, parseMapping, splitFrontMatter } from "../jekyll/front-matter.ts";
import { asData, type Data } from "../jekyll/values.ts";

/** Jekyll's key, and the keys that mean the same, in lower case since Hugo ignores case. The first that is set wins. */
const SYNONYMS = {
  date: ["date", "pubdate", "pubdatetime", "publishdate", "publishedat"],
  last_modified_at: ["last_modified_at", "updated", "lastmod", "updateddate", "moddatetime"],
  description: ["description", "summary"],
  title: ["title"],
  slug: ["slug"],
  draft: ["draft"],
  tags: ["tags"],
  categories: ["categories"],
  publishdate: ["publishdate"],
  expirydate: ["expirydate"],
};

const TOML = /^\s*(?:\+\+\+|---toml)[ \t]*\n/;
const TOML_END = /^(?:\+\+\+|---)[ \t]*(?:\n+|$)/m;
const JSON_START = /^(?:---json[ \t]*\n|(?=\{\s*"))/;
const JSON_END = /^---[ \t]*(?:\n+|$)|(?<=^\}|^\{.*\})[ \t]*(?:\n+|$)(?:---[ \t]*\n+)?/m;

/** TOML's tables have no prototype, and its dates are objects. Ours are plain mappings and text. */
function fromToml(value: unknown): unknown {
  if (value instanceof TomlDate) return value.toISOString();
  if (Array.isArray(value)) return value.map(fromToml);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fromToml(item)]));
}

function readToml(toml: string, file: string, firstLine: number): Data {
  try {
    return asData(fromToml(parseToml(toml)));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = `broken TOML: ${error.message.split("\n")[0]?.replace(/^Invalid TOML document: /, "")}`;
    throw new ToolError({ file, line: firstLine + error.line - 1, cause, remedy: 'Write each as key = "value".' });
  }
}

function split(text: string, file: string): FrontMatter {
  const toml = TOML.exec(text);
  const opening = toml ?? JSON_START.exec(text);
  if (!opening) return splitFrontMatter(text, file);
  const start = opening[0].length;
  const closing = (toml ? TOML_END : JSON_END).exec(text.slice(start));
  if (!closing)
    throw new ToolError({
      file,
      line: 1,
      cause: "the front matter does not end",
      remedy: "Close it on a line of its own.",
    });
  // JSON is YAML.
  const data = (toml ? readToml : parseMapping)(text.slice(start, start + closing.index), file, lineAt(text, start));
  const head = text.slice(0, start + closing.index + closing[0].length);
  return { file, data, head, body: text.slice(head.length), bodyLine: lineAt(text, head.length) };
}

export function readPlainFrontMatter(text: string, file: string): FrontMatter {
  const source = split(text, file);
  const { data } = source;
  // Zola keeps tags and categories under `taxonomies`.
  const entries = [...Object.entries(asData(data.taxonomies)), ...Object.entries(data)];
  const written = new Map(entries.map(([key, value]) => [key.toLowerCase(), value]));
  for (const [key, names] of Object.entries(SYNONYMS)) {
    const name = names.find((one) => written.has(one));
    if (name !== undefined) data[key] = written.get(name);
  }
  // Hugo's key for a page's own URL. Link posts use it for the other site's, which has a scheme.
  const url = written.get("url");
  if (typeof url === "string" && url.startsWith("/")) data.permalink ??= url;
  return source;
}
