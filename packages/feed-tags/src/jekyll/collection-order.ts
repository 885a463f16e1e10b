import { posix } from "node:path";
import { comparePaths } from "@tools/core/paths";
import type { Moment } from "../time/moment.ts";
import type { Config } from "./config.ts";
import type { Document } from "./documents.ts";
import { oldestFirst } from "./posts.ts";
import { toText } from "./values.ts";

/** Ruby's `<=>`, with 0 for values that it cannot compare. A document that lacks the key goes last. */
function compareValues(a: unknown, b: unknown): number {
  const [aIsMissing, bIsMissing] = [a, b].map((value) => value === undefined || value === null);
  if (aIsMissing || bIsMissing) return Number(aIsMissing) - Number(bIsMissing);
  if (typeof a === "string" && typeof b === "string") return comparePaths(a, b);
  if (typeof a === "string" || typeof b === "string") return 0;
  return Number(a) - Number(b) || 0;
}

function sortKey(document: Document, key: string): unknown {
  const known: Record<string, string | Moment> = { title: document.title, slug: document.slug, date: document.date };
  return Object.hasOwn(known, key) ? known[key] : document.data[key];
}

/** Sorts in place by the collection's `order` (a list of file names), or else its `sort_by`, and then by date. */
export function sortCollection(documents: Document[], label: string, config: Config): Document[] {
  const { order, sort_by: key } = config.collections.get(label) ?? {};
  documents.sort(oldestFirst);
  if (Array.isArray(order)) {
    const ranks = new Map(order.map((name, rank) => [posix.join(`_${label}`, toText(name)), rank] as const).reverse());
    return documents.sort((a, b) => compareValues(ranks.get(a.path), ranks.get(b.path)));
  }
  return typeof key === "string"
    ? documents.sort((a, b) => compareValues(sortKey(a, key), sortKey(b, key)))
    : documents;
}
