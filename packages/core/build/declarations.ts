import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, posix, resolve } from "node:path";

const CORE = "@tools/core";
const IMPORT = new RegExp(`(from |import\\()"(\\.[^"]*|${CORE}/[^"]*)"`, "g");

/**
 * Writes the declarations that `src/index.ts` reaches. Those of core come along, since core is not published. Like the
 * code, they are CommonJS, and the entry for ES modules passes them on.
 */
export function writeDeclarations(): void {
  const scratch = resolve("dist/.declarations");
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: "../../..",
    outDir: ".",
    paths: { "@tools/core/*": ["../../../core/src/*.ts"] },
  };
  mkdirSync(scratch, { recursive: true });
  const config = { extends: "../../tsconfig.json", include: [], files: ["../../src/index.ts"], compilerOptions };
  writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify(config));
  const tsc = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", scratch], { stdio: "inherit" });

  const entry = `${basename(process.cwd())}/src/index`;
  const modules = new Set([entry]);
  for (const module of modules) {
    const folder = posix.dirname(module);
    const text = readFileSync(join(scratch, `${module}.d.ts`), "utf8").replace(
      IMPORT,
      (_, start: string, name: string) => {
        const target = name.startsWith(".")
          ? posix.join(folder, name.replace(/\.ts$/, ""))
          : name.replace(CORE, "core/src");
        modules.add(target);
        return `${start}"./${posix.relative(folder, target)}.cjs"`;
      },
    );
    mkdirSync(join("dist/types", folder), { recursive: true });
    writeFileSync(join("dist/types", `${module}.d.cts`), text);
  }
  writeFileSync("dist/index.d.cts", `export * from "./types/${entry}.cjs";\n`);
  writeFileSync("dist/index.d.ts", 'export * from "./index.cjs";\n');
  rmSync(scratch, { recursive: true });
}
