import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Program } from "../src/cli/program.ts";

export const TOOLS = ["fyi", "checksame", "feed-tags", "htminl", "cache-bust", "channelz"] as const;

export type Tool = (typeof TOOLS)[number];

export function toolFolder(tool: string): string {
  return fileURLToPath(new URL(`../../${tool}`, import.meta.url));
}

/** The built command, to be run with Node. */
export function toolBin(tool: Tool): string {
  return join(toolFolder(tool), "dist", "bin.cjs");
}

/** The option tables of a tool, from its source. */
export async function loadProgram(tool: string): Promise<Program> {
  return (await import(pathToFileURL(join(toolFolder(tool), "src", "command.ts")).href)).program;
}
