// Builds the tool in the working directory. What its manifest needs at run time stays outside; all else is inlined.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { bundle } from "./bundle.ts";
import { renderCredits } from "./credits.ts";
import { writeDeclarations } from "./declarations.ts";
import { renderManPage } from "./man-page.ts";
import { loadProgram } from "./tools.ts";

const tool = basename(process.cwd());
const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const external = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies });
const entryPoints = ["src/bin.ts", "src/index.ts", "src/worker.ts"].filter((path) => existsSync(path));

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
const chunks = await bundle(entryPoints, "dist", external);
const exported = chunks.find(({ fileName }) => fileName === "index.cjs")?.exports ?? [];
writeFileSync("dist/index.js", `export { ${exported.join(", ")} } from "./index.cjs";\n`);
writeDeclarations();
writeFileSync(`dist/${tool}.1`, renderManPage(await loadProgram(tool)));
writeFileSync("dist/CREDITS.md", renderCredits(chunks));
copyFileSync("../../LICENSE", "dist/LICENSE");
