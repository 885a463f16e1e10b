import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build, type Metafile, transform } from "esbuild";

// With no import.meta in CommonJS, each file that needs its own URL works it out.
const URL_NAME = "__moduleUrl";
const URL_LINE = `const ${URL_NAME} = require("node:url").pathToFileURL(__filename).href;`;

/**
 * Bundles entry points into `<name>.cjs` files and the chunks that they share or load on demand.
 * CommonJS starts 15 to 30% sooner than an ES module, but esbuild only splits ES modules: so it splits, then converts.
 */
export async function bundle(entryPoints: string[], outdir: string, external: string[]): Promise<Metafile> {
  const { outputFiles, metafile } = await build({
    entryPoints,
    outdir,
    external,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20.19",
    mainFields: ["module", "main"],
    outExtension: { ".js": ".cjs" },
    define: { "import.meta.url": URL_NAME },
    legalComments: "none",
    metafile: true,
    write: false,
  });
  for (const { path, text } of outputFiles) {
    const { code } = await transform(text, {
      format: "cjs",
      platform: "node",
      target: "node20.19",
      supported: { "dynamic-import": false },
      banner: `"use strict";${text.includes(URL_NAME) ? URL_LINE : ""}`,
    });
    writeFileSync(join(outdir, basename(path)), code, { mode: code.startsWith("#!") ? 0o755 : 0o644 });
  }
  return metafile;
}
