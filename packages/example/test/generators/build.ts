import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { run } from "../../../core/testing/run.ts";

/** Builds a site inside an empty folder, and gives the folder that holds the result. */
export type Build = (folder: string) => Promise<string>;

const RUST_DOCS = "/usr/share/doc/rust-doc/html";

export const rustDocPackage: [string, boolean] = ["Debian's rust-doc", existsSync(RUST_DOCS)];
export const rtdThemePackage: [string, boolean] = [
  "Debian's python3-sphinx-rtd-theme",
  existsSync("/usr/share/sphinx_rtd_theme"),
];

const ENV = {
  ASTRO_TELEMETRY_DISABLED: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NUXT_TELEMETRY_DISABLED: "1",
  // Vitest sets these, and a generator that sees them makes a development build.
  NODE_ENV: undefined,
  TEST: undefined,
  VITEST: undefined,
  // npm may need it to reach its registry.
  NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
};

async function mustRun(command: string[], cwd: string): Promise<void> {
  const { status, stdout, stderr } = await run(command, { cwd, env: ENV });
  if (status !== 0) throw new Error(`${command.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
}

/** A folder of `sites/`, built by the versions in its lock file. */
export function buildWithNpm(name: string, output: string): Build {
  return async (folder) => {
    cpSync(join(import.meta.dirname, "sites", name), folder, { recursive: true });
    await mustRun(["npm", "ci", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"], folder);
    await mustRun(["npm", "run", "build"], folder);
    return join(folder, output);
  };
}

export function buildWithSphinx(name: string): Build {
  return async (folder) => {
    await mustRun(["sphinx-build", join(import.meta.dirname, "sites", name), "out"], folder);
    return join(folder, "out");
  };
}

/** Debian links to files of other packages, such as highlight.js, so the copy follows links. */
async function copyRustDocs(paths: string[], folder: string): Promise<void> {
  await mustRun(["cp", "-RL", "--parents", ...paths, folder], RUST_DOCS);
}

/** "The rustdoc book", which mdBook built. */
export const copyMdBook: Build = async (folder) => {
  await copyRustDocs(["rustdoc"], folder);
  return join(folder, "rustdoc");
};

/** What rustdoc built for the `proc_macro` crate, with the scripts, styles and fonts that all crates share. */
export const copyRustdoc: Build = async (folder) => {
  const shared = readdirSync(RUST_DOCS).filter((name) => /\.(css|js|png|svg|woff2)$/.test(name));
  await copyRustDocs(["proc_macro", "src/proc_macro", "implementors/proc_macro", "settings.html", ...shared], folder);
  return folder;
};
