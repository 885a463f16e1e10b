import { UsageError } from "@tools/core/diagnostics";

const TOKEN = /\{(root|dir|base|ext|name|hash)\}/g;

type Tokens = Partial<Record<"root" | "dir" | "base" | "ext" | "name" | "hash", string>>;

export function requireHashToken(pattern: string): void {
  if (pattern.includes("{hash}")) return;
  throw new UsageError(`the pattern "${pattern}" has no {hash}`, "Write it as in '{name}-{hash}{ext}'.");
}

/** As in hashmark, only the first use of each token is filled in. */
export function fillPattern(pattern: string, tokens: Tokens): string {
  return pattern.replace(TOKEN, (token, key: keyof Tokens, at: number) =>
    pattern.indexOf(token) === at ? (tokens[key] ?? "") : token,
  );
}

/** Matches the names that a pattern with no `/` gives, with a group for each token. `hash` is a regular expression. */
export function patternShape(pattern: string, hash: string): RegExp {
  const literal = pattern.replace(/[.*+?^$()|[\]\\]|\{(?=\d)/g, "\\$&");
  const groups = { dir: ".*", base: "(?<base>.+)", name: "(?<name>.+)", ext: "(?<ext>\\.[^.]*|)" };
  return new RegExp(`^${fillPattern(literal, { ...groups, hash: `(?<hash>${hash})` })}$`, "s");
}
