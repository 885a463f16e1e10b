import { type Diagnostic, UsageError } from "@tools/core/diagnostics";
import { hashOf, loadBlake3 } from "./blake3.ts";

const WILDCARD = /[*?[{]|\(.*\|/;

/** Splits each value of `--env` at spaces and at commas, but for those in braces: `A,VITE_{B,C}` is two. */
export function splitEnvNames(values: readonly string[] = []): string[] {
  return values.flatMap((value) => {
    const names = value.match(/(?:\{[^{}]*\}|[^\s,])+/g);
    if (!names || value.includes("=")) throw new UsageError(`--env takes the name of a variable, not "${value}"`);
    return names;
  });
}

/** A name that is unset is no error, since it may be set one day. These three are likely slips, and would watch nothing. */
export function envWarnings(names: readonly string[]): Diagnostic[] {
  return names.flatMap((name) => {
    if (process.env[name] !== undefined) return [];
    if (/^[$%!](?!\()/.test(name)) {
      return { cause: `--env ${name} is not the name of a variable`, remedy: `Leave out the ${name[0]}.` };
    }
    if (name.endsWith("_") && !WILDCARD.test(name)) {
      return { cause: `--env ${name} is not set`, remedy: `For all names that start so, give '${name}*'.` };
    }
    const other = Object.keys(process.env).find((key) => key.toLowerCase() === name.toLowerCase());
    const alsoWatched = other === undefined || names.includes(other);
    return alsoWatched ? [] : { cause: `--env ${name} is not set, but ${other} is`, remedy: "Check the capitals." };
  });
}

async function expand(glob: string): Promise<string[]> {
  if (!WILDCARD.test(glob)) return [glob];
  const { expandBraces, matchesName, parseSegment } = await import("@tools/core/glob-pattern");
  // On Windows, the names of variables ignore case.
  const fold = (text: string): string => (process.platform === "win32" ? text.toUpperCase() : text);
  const segments = expandBraces(fold(glob)).map(parseSegment);
  return Object.keys(process.env).filter((name) => segments.some((segment) => matchesName(segment, fold(name))));
}

/** Digests by name. Values may be secrets, so they are never stored. Unset is not the same as empty. */
export async function digestEnv(globs: readonly string[]): Promise<Record<string, string>> {
  const blake3 = await loadBlake3();
  const names = (await Promise.all(globs.map(expand))).flat();
  return Object.fromEntries(names.map((name) => [name, hashOf(blake3, JSON.stringify([name, process.env[name]]))]));
}
