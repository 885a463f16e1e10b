import { formatBytes, formatCount, formatSaving } from "@tools/core/messages";
import { FORMATS } from "./formats.ts";
import type { CompressOptions } from "./options.ts";
import type { CompressResult } from "./result.ts";

const FORMAT_NAMES = { br: "Brotli", gz: "gzip", zst: "zstd" } as const;

const copies = (count: number): string => formatCount(count, "copy", "copies");

function sizes({ files, bytes, formats }: CompressResult): string {
  const totals = FORMATS.flatMap((format) => {
    const sent = formats[format]?.bytes;
    return sent === undefined
      ? []
      : `${FORMAT_NAMES[format]} ${formatBytes(sent)} (${formatSaving(bytes, sent)} saved)`;
  });
  return [formatCount(files, "file"), formatBytes(bytes), ...totals].join(", ");
}

function work({ compressed, reused, cached, removed }: CompressResult): string {
  const fromCache = cached > 0 ? ` (${formatCount(cached, "cache hit")})` : "";
  const gone = removed.length > 0 ? `, ${copies(removed.length)} removed` : "";
  return `${copies(compressed)} compressed, ${copies(reused)} reused${fromCache}${gone}`;
}

export function summarise(result: CompressResult, { cleanOnly, check }: CompressOptions): string {
  const { removed, reused, orphans, archives } = result;
  const clauses = cleanOnly
    ? [`${copies(removed.length)} removed`]
    : [sizes(result), check ? `${copies(reused)} fresh` : work(result)];
  if (orphans.length > 0) clauses.push(`${formatCount(orphans.length, "orphan")} left for --clean`);
  if (archives.length > 0) clauses.push(`${formatCount(archives.length, "archive")} of another program kept`);
  return clauses.join("; ");
}
