import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, posix, resolve } from "node:path";

const IMPORT = /(from |import\()"(\.[^"]*|@tools\/core\/[^"]*)"/g;

/** Writes `dist/index.d.ts` and the declarations that it reaches. Those of core come along, since core is not published. */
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
          : name.replace("@tools/core", "core/src");
        modules.add(target);
        return `${start}"./${posix.relative(folder, target)}.js"`;
      },
    );
    mkdirSync(join("dist/types", folder), { recursive: true });
    writeFileSync(join("dist/types", `${module}.d.ts`), text);
  }
  writeFileSync("dist/index.d.ts", `export * from "./types/${entry}.js";\n`);
  rmSync(scratch, { recursive: true });
}
