import { snapshot, tempFolder } from "@tools/core/testing/folder";
import { expect } from "vitest";
import { cacheBust } from "../src/index.ts";

export const STATE = ".cache-bust.json";

/** Text with every hash replaced by "#". */
export const masked = (text) => text.replace(/-[0-9a-f]{8}(?![0-9a-z])/g, "-#");

export const causes = (diagnostics) => diagnostics.map(({ cause }) => cause);

/** Runs on a folder, and proves that a second run changes nothing. */
export async function bustFolder(folder, options = {}) {
  const result = await cacheBust(folder, { jobs: 1, ...options });
  const files = snapshot(folder);
  const again = await cacheBust(folder, { jobs: 1, ...options });
  expect([...again.written, ...again.rewritten, ...again.removed]).toEqual([]);
  expect(snapshot(folder)).toEqual(files);
  /** The masked content that is now served for an original's path. */
  const served = (path) => masked(Buffer.from(files[result.assets[path] ?? path], "latin1").toString());
  return { ...result, folder, files, served, hashed: Object.keys(result.assets) };
}

/** The same for a new site, which must give no error. */
export async function bust(files, options = {}) {
  const run = await bustFolder(tempFolder(files), options);
  expect(run.errors).toEqual([]);
  return run;
}
