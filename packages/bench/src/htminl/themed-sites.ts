// Sites with common themes, built on first use from Debian's and npm's packages. They need Sphinx and Hugo.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { scratchFolder, site } from "../folders.ts";

const NPM_INSTALL = ["npm", "install", "--ignore-scripts", "--no-audit", "--no-fund", "--legacy-peer-deps"];

function run([file = "", ...args]: string[], cwd: string): void {
  const PATH = join(cwd, "node_modules/.bin") + delimiter + process.env.PATH;
  execFileSync(file, args, { cwd, env: { ...process.env, PATH }, stdio: "pipe" });
}

/** Each builds a site in an empty folder, with the result in `public`. */
const BUILDS = {
  /** Python's tutorial. */
  "read-the-docs"(folder: string): void {
    const sources = join(site("python"), "_sources/tutorial");
    for (const name of readdirSync(sources)) cpSync(join(sources, name), join(folder, name.replace(/\.txt$/, "")));
    writeFileSync(join(folder, "conf.py"), 'project = "Python"\nhtml_theme = "sphinx_rtd_theme"\n');
    run(["sphinx-build", "-q", ".", "public"], folder);
  },

  /** The READMEs of the packages that Tailwind installs, under its typography plugin. */
  tailwind(folder: string): void {
    writeFileSync(join(folder, "package.json"), "{}");
    run([...NPM_INSTALL, "tailwindcss@3.4.19", "@tailwindcss/typography@0.5.20"], folder);
    mkdirSync(join(folder, "content"));
    const readmes = readdirSync(join(folder, "node_modules")).filter((name) =>
      existsSync(join(folder, "node_modules", name, "README.md")),
    );
    for (const name of readmes.slice(0, 30)) {
      const text = readFileSync(join(folder, "node_modules", name, "README.md"), "utf8");
      writeFileSync(join(folder, "content", `${name}.md`), `---\n---\n${text}`);
    }
    cpSync(new URL("tailwind-layout.html", import.meta.url), join(folder, "layouts/_default/single.html"));
    writeFileSync(join(folder, "hugo.toml"), 'disableKinds = ["home", "taxonomy", "term"]\n');
    const config = '{ darkMode: "class", content: ["layouts/**"], plugins: [require("@tailwindcss/typography")] }';
    writeFileSync(join(folder, "tailwind.config.js"), `module.exports = ${config};`);
    run(["hugo"], folder);
    run(["tailwindcss", "--minify", "-o", "public/site.css"], folder);
  },

  /** The Doks theme with its own sample content. */
  hugo(folder: string): void {
    run(["npm", "pack", "@hyas/doks@0.5.0"], folder);
    run(["tar", "-xf", "hyas-doks-0.5.0.tgz", "--strip-components=1"], folder);
    // Later versions lack the file that the theme asks for.
    run([...NPM_INSTALL, "--save-dev", "flexsearch@0.7.31"], folder);
    run(["hugo", "--baseURL", "/"], folder);
  },
};

export type ThemedSite = keyof typeof BUILDS;

/** Never write to it: work on a `restore`d copy. */
export function themedSite(name: ThemedSite): string {
  const built = join(dirname(site("python")), name);
  if (existsSync(built)) return built;
  const folder = scratchFolder();
  BUILDS[name](folder);
  cpSync(join(folder, "public"), `${built}-new`, { recursive: true, dereference: true });
  renameSync(`${built}-new`, built);
  return built;
}
