import type { CspHash } from "@tools/core/html/csp";
import type { Job } from "@tools/core/job";
import { sizeOf } from "@tools/core/read";
import { type SiteAddress, SiteUrls } from "@tools/core/site-url";
import { borrowWhole, readChunks, readingCost } from "../chunks.ts";
import { fingerprintOf } from "../fingerprint.ts";
import { Collector } from "./collector.ts";
import { Excerpt } from "./excerpt.ts";
import { scanManifest, scanSourceMap } from "./json-formats.ts";
import { scanMarkup } from "./markup.ts";
import { emptyScan, type Kind, type Scan } from "./scan-result.ts";
import { scanScript } from "./script.ts";
import { layoutOf, partsOfLongPage, viewSource } from "./source.ts";
import { scanStyle } from "./style.ts";

interface ScanTask {
  /** Where it is served, below the site's root. */
  path: string;
  /** Where it is read. */
  file: string;
  /** A file of no kind is only fingerprinted. */
  kind: Kind | undefined;
}

export interface ScanSettings extends SiteAddress {
  /** The hashes in `_headers` and `.htaccess` files. */
  headerHashes: CspHash[];
}

const SCANNERS: Record<Kind, (source: Excerpt, collector: Collector, headerHashes: CspHash[]) => unknown> = {
  page: (html, collector, headerHashes) => scanMarkup([html], collector, headerHashes),
  svg: (svg, collector, headerHashes) => scanMarkup([svg], collector, headerHashes),
  style(css, collector) {
    collector.scan.fault = scanStyle(css, collector);
  },
  script: (js, collector) => scanScript(js, collector, false),
  manifest: scanManifest,
  "source-map": scanSourceMap,
};

function scanFile({ path, file, kind }: ScanTask, urls: SiteUrls, headerHashes: CspHash[]): Scan {
  if (!kind) return emptyScan(fingerprintOf(readChunks(file)));
  const bytes = borrowWhole(file);
  const fingerprint = fingerprintOf([bytes]);
  const parts = kind === "page" ? partsOfLongPage(bytes) : undefined;
  if (parts) {
    const collector = new Collector(emptyScan(fingerprint), urls, path);
    if (scanMarkup(parts, collector, headerHashes)) return collector.scan;
  }
  const view = viewSource(bytes, kind);
  const collector = new Collector({ ...emptyScan(fingerprint), layout: layoutOf(view, bytes) }, urls, path);
  SCANNERS[kind](new Excerpt(view.text, view.decode), collector, headerHashes);
  return collector.scan;
}

export const scanJob: Job<ScanTask, Scan, ScanSettings> = {
  name: "scan",
  // Parsing is not counted: each thread first compiles the parsers, so only a very large site repays a second one.
  cost: ({ file }) => readingCost(sizeOf(file)),
  file: ({ file }) => file,
  start(settings) {
    const urls = new SiteUrls(settings);
    return (task) => scanFile(task, urls, settings.headerHashes);
  },
};
