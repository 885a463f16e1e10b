import { type CspHash, cspDigest } from "@tools/core/html/csp";
import type { Collector } from "./collector.ts";
import type { ScriptType } from "./elements.ts";
import { codeOf } from "./escapes.ts";
import type { Excerpt } from "./excerpt.ts";
import { scanImportMap, scanLinkedData } from "./json-formats.ts";
import type { Block } from "./scan-result.ts";
import { scanScript } from "./script.ts";
import { addDataUses } from "./script-uses.ts";
import { scanStyle } from "./style.ts";

/** CSS with none of these has no URL, `var()` or attribute selector. Most `style` attributes are such. */
const MAY_USE_FILES = /[(&[\\]|@import|sourceMappingURL/i;

/** Those of a policy's hashes that allow this code. */
function hashesOf<Hash extends CspHash>(code: Excerpt, hashes: readonly Hash[]): Hash[] {
  const algorithms = new Set(hashes.map(({ algorithm }) => algorithm));
  const digests = [...algorithms].map((algorithm) => cspDigest(algorithm, code.realText()));
  return hashes.filter(({ digest }) => digests.includes(digest));
}

/** Reads the styles and scripts inside one page, and notes which of them a Content Security Policy allows by hash. */
export class InlineBlocks {
  readonly #source: Excerpt;
  readonly #collector: Collector;
  /** The blocks that a run may change. */
  readonly #editable: { block: Block; code: Excerpt }[] = [];

  constructor(source: Excerpt, collector: Collector) {
    this.#source = source;
    this.#collector = collector;
  }

  readStyle(block: Block): void {
    if (MAY_USE_FILES.test(this.#source.text.slice(block.start, block.end)))
      this.#read(block, (css) => scanStyle(css, this.#collector));
  }

  readScript(block: Block, type: ScriptType): void {
    const collector = this.#collector;
    if (type === "importmap") this.#readImportMap(block);
    else if (type === "linked-data") this.#read(block, (json) => scanLinkedData(json, collector));
    else if (type === "data") this.#read(block, (data) => addDataUses(data.realText(), collector));
    else this.#read(block, (js) => scanScript(js, collector, true));
  }

  #readImportMap(block: Block): void {
    const { scan } = this.#collector;
    const isFirst = scan.importMap?.inside === "page";
    const read = (json: Excerpt): void => {
      const slot = scanImportMap(json, this.#collector);
      if (isFirst) scan.importMap = slot && { ...slot, readOnly: this.#isInHeader(json) };
    };
    this.#read(block, read, isFirst);
  }

  #isInHeader(code: Excerpt): boolean {
    return hashesOf(code, this.#collector.site.headerHashes).length > 0;
  }

  /** `mayGrow` tells that a run may add to the block even if it holds no reference. */
  #read(block: Block, scan: (code: Excerpt) => unknown, mayGrow = false): void {
    const { references } = this.#collector.scan;
    const before = references.length;
    const code = codeOf(this.#source.slice(block.start, block.end), block);
    scan(code);
    if (references.length === before && !mayGrow) return;
    this.#editable.push({ block, code });
    if (this.#isInHeader(code)) for (const reference of references.slice(before)) reference.readOnly = true;
  }

  /** Ties each hash of the page's own policy to the block that it allows. */
  finish(): void {
    const { policyHashes } = this.#collector.scan;
    for (const { block, code } of this.#editable) for (const hash of hashesOf(code, policyHashes)) hash.block = block;
  }
}
