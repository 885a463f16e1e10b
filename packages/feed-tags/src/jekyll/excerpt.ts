import type { Config } from "./config.ts";
import type { Document } from "./documents.ts";
import { isSet, toText } from "./values.ts";

/** The source of a post's excerpt: all before the separator, with the link definitions that it uses. */
export function excerptSource({ body, data }: Document, { values }: Config): string {
  const separator = toText(isSet(data.excerpt_separator) ? data.excerpt_separator : values.excerpt_separator);
  const end = body.indexOf(separator.replaceAll("\r\n", "\n"));
  if (end < 0) return body;
  const head = body.slice(0, end);
  if (!body.includes("]:", end)) return head;
  const labels = new Set(head.toLowerCase().match(/\[[^[\]]+\]/g));
  const definitions = [...body.slice(end).matchAll(/^ {0,3}(\[[^[\]\n]+\]):.+$/gm)];
  const used = definitions.filter(([, label = ""]) => labels.has(label.toLowerCase()));
  return [head, ...used.map(([definition]) => definition)].join("\n\n");
}
