// Knows the files whose names already hold a hash, from a bundler or a generator.
import { posix } from "node:path";
import { groupBy } from "../groups.ts";

/** Where Next, Nuxt, Astro and SvelteKit put their output. Not all names there have a hash, but the runtime knows each. */
const BUNDLER_FOLDER = /(?:^|\/)(?:_next\/static|_nuxt|_astro|_app\/immutable)\//;

/** As in main.3f2a9c1b.css. It needs a letter and a digit, or a date would pass for one. */
const HEX_HASH = /(?:^|[.~_-](?:hu)?)(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{8,}(?=[._-])/;
/** Eight characters before the extensions, as Vite, Rollup and esbuild write them: index-Bx9_k2Qa.js. */
const SHORT_HASH = /[.-]([\w-]{8})(?:\.[a-z][a-z\d]*)+$/;
/** The alphabet of esbuild. */
const BASE_32 = /^[A-Z2-7]+$/;

/** Whether the letters can be said: they have a vowel, and no run of consonants that words lack. */
function isWord(letters: string): boolean {
  return /[aeiouy]/i.test(letters) && !/[^aeiouy]{4}|[jqvx][^aeiouyt]|[^aeiouydnbrc][jqxz]/i.test(letters);
}

/** Whether a person could have written it: "SemiBold", "iPhone15", "Logo-RGB", "v2-Final". */
function readsAsWords(text: string): boolean {
  const parts = text.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [];
  const words = parts.filter((part) => /^[A-Za-z][a-z]{2,}$/.test(part) && isWord(part));
  const others = parts.filter((part) => !words.includes(part) && !/^\d/.test(part));
  return words.join("").length >= 3 && others.length <= 1 && parts.length <= 3 && !/[a-z]{4}/.test(others.join(""));
}

function looksRandom(hash: string): boolean {
  if (BASE_32.test(hash)) return /\d[A-Z]/.test(hash) || (!/\d/.test(hash) && !isWord(hash));
  return /[a-z]/.test(hash) && /[A-Z]/.test(hash) && !readsAsWords(hash) && !/^\d+x\d/.test(hash);
}

function hasClearHash(name: string): boolean {
  return HEX_HASH.test(name) || looksRandom(SHORT_HASH.exec(name)?.[1] ?? "");
}

/** A random hash sometimes spells a word, or has only digits. */
function mayHaveHash(name: string): boolean {
  return /[A-Z\d]/.test(SHORT_HASH.exec(name)?.[1] ?? "");
}

/** Those of `paths` that are fingerprinted. A doubtful name counts where clear ones make up half of its folder. */
export function findFingerprinted(paths: readonly string[]): Set<string> {
  const found = new Set<string>();
  for (const [folder, siblings] of groupBy(paths, posix.dirname)) {
    const isBundled = BUNDLER_FOLDER.test(`${folder}/`);
    const clear = siblings.filter((path) => isBundled || hasClearHash(posix.basename(path)));
    const doubtful =
      2 * clear.length < siblings.length ? [] : siblings.filter((path) => mayHaveHash(posix.basename(path)));
    for (const path of [...clear, ...doubtful]) found.add(path);
  }
  return found;
}
