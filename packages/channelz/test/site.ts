import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { tempFolder } from "@tools/core/testing/folder";
import { runTool } from "@tools/core/testing/run";
import { expect } from "vitest";
import { compress } from "../src/index.ts";

/** Text that compresses as prose does. The same seed gives the same text. */
export function prose(length, seed = 1) {
  const words = "the of site page server copy a is and fresh byte file to never stale build\n".split(" ");
  let state = seed;
  let text = `${seed} `;
  while (text.length < length) {
    state = (state * 48271) % 2147483647;
    text += `${words[state % words.length]} `;
  }
  return text.slice(0, length);
}

/** Bytes that nothing compresses. */
export function noise(length) {
  let state = 7;
  return Buffer.from(
    Array.from({ length }, () => {
      state = (state * 48271) % 2147483647;
      return state >> 8;
    }),
  );
}

export function siteOf(files) {
  const folder = tempFolder(files);
  const at = (name) => join(folder, name);
  return {
    folder,
    at,
    read: (name) => readFileSync(at(name)),
    names: () => readdirSync(folder, { recursive: true }).sort(),
    cli: (args, options) => runTool("channelz", args, { cwd: folder, ...options }),
    /** Runs the library, and gives the paths in its result from the folder. */
    async run(options = {}, paths = ["."]) {
      const result = await compress(paths.map(at), { jobs: 1, ...options });
      const short = (path) => relative(folder, path);
      for (const list of ["written", "removed", "orphans", "archives"]) result[list] = result[list].map(short);
      for (const fault of [...result.errors, ...result.warnings]) fault.file &&= short(fault.file);
      return result;
    },
    expectCopies(name) {
      const source = readFileSync(at(name));
      expect(brotliDecompressSync(readFileSync(at(`${name}.br`))).equals(source), `${name}.br`).toBe(true);
      expect(gunzipSync(readFileSync(at(`${name}.gz`))).equals(source), `${name}.gz`).toBe(true);
    },
  };
}

/** What a shell command prints for this input, which is also in the file `input`. */
export function outputOf(command, input) {
  return execFileSync("sh", ["-c", command], { cwd: tempFolder({ input }), maxBuffer: 2 ** 26 });
}

/** The copies that channelz writes for this content, as files named after `name`. */
export async function copiesOf(name, content, options) {
  const site = siteOf({ [name]: content });
  const { written } = await site.run(options);
  return Object.fromEntries(written.map((path) => [path, site.read(path)]));
}

/** A zstd frame of one run-length block (RFC 8878, 3.1.1): `count` times the letter "a", up to 255. */
export function zstdRun(count) {
  const block = (count << 3) | 0b011;
  return Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, count, block & 255, block >> 8, 0, 0x61]);
}
