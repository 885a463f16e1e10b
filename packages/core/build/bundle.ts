import { chmodSync } from "node:fs";
import { join } from "node:path";
import { build, type OutputChunk } from "rolldown";

/**
 * Bundles entry points into `<name>.cjs` files, and the chunks that they share or load on demand.
 * CommonJS, because Node takes 15 to 30% longer to start an ES module.
 */
export async function bundle(input: string[], dir: string, external: string[]): Promise<OutputChunk[]> {
  const { output } = await build({
    input,
    external: (id) => external.some((name) => id === name || id.startsWith(`${name}/`)),
    platform: "node",
    resolve: { mainFields: ["module", "main"] },
    transform: { target: "node20.19" },
    onLog(level, log, handle) {
      // yargs uses import.meta.resolve for configuration files, which we never ask it to read.
      if (log.code !== "EMPTY_IMPORT_META" || !log.id?.includes("yargs"))
        handle(level === "warn" ? "error" : level, log);
    },
    output: {
      dir,
      format: "cjs",
      strict: true,
      entryFileNames: "[name].cjs",
      chunkFileNames: "[name]-[hash].cjs",
      dynamicImportInCjs: false,
      comments: false,
    },
  });
  const chunks = output.filter((file) => file.type === "chunk");
  for (const { code, fileName } of chunks) if (code.startsWith("#!")) chmodSync(join(dir, fileName), 0o755);
  return chunks;
}
