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
import { layoutOf, viewSource } from "./source.ts";
import { scanStyle } from "./style.ts";

export interface ScanTask {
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

const SCANNERS: Record<Kind, (source: Excerpt, collector: Collector, headerHashes: CspHash[]) => void> = {
  page: scanMarkup,
  svg: scanMarkup,
  style(css, collector) {
    collector.scan.fault = scanStyle(css, collector);
  },
  script: (js, collector) => scanScript(js, collector, false),
  manifest: scanManifest,
  "source-map": scanSourceMap,
};

export const scanJob: Job<ScanTask, Scan, ScanSettings> = {
  name: "scan",
  cost: ({ file, kind }) => (kind ? 6 : 1) * readingCost(sizeOf(file)),
  file: ({ file }) => file,
  start(settings) {
    const urls = new SiteUrls(settings);
    return ({ path, file, kind }) => {
      if (!kind) return emptyScan(fingerprintOf(readChunks(file)));
      const bytes = borrowWhole(file);
      const view = viewSource(bytes, kind);
      const collector = new Collector(
        { ...emptyScan(fingerprintOf([bytes])), layout: layoutOf(view, bytes) },
        urls,
        path,
      );
      SCANNERS[kind](new Excerpt(view.text, view.decode), collector, settings.headerHashes);
      return collector.scan;
    };
  },
};
