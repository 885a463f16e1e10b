import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { OutputChunk } from "rolldown";

const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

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
export function renderCredits(chunks: OutputChunk[]): string {
  const folders = chunks.flatMap(({ moduleIds }) => moduleIds.flatMap((id) => PACKAGE_FOLDER.exec(id)?.[0] ?? []));
  const credits = [...new Set([...new Set(folders)].map(credit))].sort();
  return `# Credits\n\nThis package holds code from the following packages.\n\n${credits.join("\n\n")}\n`;
}
