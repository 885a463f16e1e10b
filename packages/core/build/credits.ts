import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Metafile } from "esbuild";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function credit(folder: string): string {
  const manifest: { name: string; version: string; license?: string; author?: string | { name: string } } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copying|notice)/i.test(name));
  if (files.length === 0 && !manifest.license)
    throw new Error(`${manifest.name} states no licence, so it cannot be inlined`);
  const author = typeof manifest.author === "object" ? manifest.author.name : manifest.author;
  const texts = files.sort().map((name) => `\`\`\`\`\n${readFileSync(join(folder, name), "utf8").trim()}\n\`\`\`\``);
  const terms = `Licence: ${manifest.license ?? "see below"}.${author ? ` By ${author}.` : ""}`;
  return [`## ${manifest.name} ${manifest.version}`, terms, ...texts].join("\n\n");
}

/** The licence of every package that has code in the bundle. */
export function renderCredits({ outputs }: Metafile): string {
  const inlined = Object.values(outputs).flatMap(({ inputs }) => Object.entries(inputs));
  const folders = inlined.flatMap(
    ([path, { bytesInOutput }]) => (bytesInOutput > 0 && PACKAGE_FOLDER.exec(path)?.[0]) || [],
  );
  const credits = [...new Set([...new Set(folders)].map(credit))].sort();
  return `# Credits\n\nThis package holds code from the following packages.\n\n${credits.join("\n\n")}\n`;
}
