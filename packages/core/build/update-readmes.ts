// Rewrites the option tables in the READMEs of the tools named, or of all.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withOptionTables } from "./readme-options.ts";
import { loadProgram, TOOLS, toolFolder } from "./tools.ts";

const named = process.argv.slice(2);
for (const tool of named.length > 0 ? named : TOOLS) {
  const path = join(toolFolder(tool), "README.md");
  writeFileSync(path, withOptionTables(readFileSync(path, "utf8"), await loadProgram(tool)));
}
