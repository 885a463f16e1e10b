import { readChunks } from "@tools/core/chunks";
import type { CspHash } from "@tools/core/html/csp";
import type { Job } from "@tools/core/job";
import { readWhole, sizeOf } from "@tools/core/read";
import { Scratch } from "@tools/core/scratch";
import { type SiteAddress, SiteUrls } from "@tools/core/site-url";
import { xxh3Of } from "@tools/core/xxh3";
import { readingCost } from "../reading-cost.ts";
import { Collector, type SiteContext } from "./collector.ts";
import { Excerpt } from "./excerpt.ts";
import { scanManifest, scanSourceMap } from "./json-formats.ts";
import type { Kind } from "./kinds.ts";
import { scanMarkup } from "./markup.ts";
import { NameSearch } from "./name-search.ts";
import { emptyScan, type Scan } from "./scan-result.ts";
import { scanScript } from "./script.ts";
import { addDataUses } from "./script-uses.ts";
import { layoutOf, viewSource } from "./source.ts";
import { scanStyle } from "./style.ts";

interface ScanTask {
  /** Where it is served, below the site's root. */
  path: string;
  /** Where it is read. */
  file: string;
  /** A file of no kind is only hashed. */
  kind: Kind | undefined;
}

export interface ScanSettings extends SiteAddress {
  /** The hashes in `_headers` and `.htaccess` files. */
  headerHashes: CspHash[];
  /** The file names of the site's assets, joined by "/". One string is far quicker to hand to a thread than a list. */
  assetNames: string;
}

const SCANNERS: Record<Kind, (source: Excerpt, collector: Collector) => void> = {
  page: scanMarkup,
  svg: scanMarkup,
  style(css, collector) {
    collector.scan.fault = scanStyle(css, collector);
    // A browser may find URLs in it that we do not.
    if (collector.scan.fault) collector.addNamesIn(css.realText());
  },
  script: (js, collector) => scanScript(js, collector, false),
  manifest(json, collector) {
    scanManifest(json, collector);
    if (collector.scan.fault) collector.addNamesIn(json.realText());
  },
  "source-map": scanSourceMap,
  "host-config": (rules, collector) => addDataUses(rules.realText().replace(/^[ \t]*#.*/gm, ""), collector),
  data: (json, collector) => addDataUses(json.realText(), collector),
};

const scratch = new Scratch();

function scanFile({ path, file, kind }: ScanTask, site: SiteContext): Scan {
  if (!kind) return emptyScan(xxh3Of(readChunks(file)));
  const bytes = readWhole(file, scratch);
  const view = viewSource(bytes, kind);
  const scan = emptyScan(xxh3Of([bytes]));
  scan.layout = layoutOf(view, bytes);
  SCANNERS[kind](new Excerpt(view.text, view.decode), new Collector(scan, site, path));
  return scan;
}

/** A site is read in rounds, one for each link in a chain of imports. They share one search. */
let lastSearch: { assetNames: string; names: NameSearch } | undefined;

/** How many times longer it takes to parse a file than to hash it. */
const PARSING = 6;

export const scanJob: Job<ScanTask, Scan, ScanSettings> = {
  name: "scan",
  cost: ({ file, kind }) => readingCost(sizeOf(file)) * (kind ? PARSING : 1),
  file: ({ file }) => file,
  start(settings) {
    const { assetNames, headerHashes } = settings;
    if (lastSearch?.assetNames !== assetNames)
      lastSearch = { assetNames, names: new NameSearch(assetNames.split("/").filter(Boolean)) };
    const site = { urls: new SiteUrls(settings), names: lastSearch.names, headerHashes };
    return (task) => scanFile(task, site);
  },
};
