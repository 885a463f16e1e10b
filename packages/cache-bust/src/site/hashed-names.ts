import { posix } from "node:path";
import { UsageError } from "@tools/core/diagnostics";
import { XXH3_LENGTH, xxh3Of } from "@tools/core/xxh3";
import { fillPattern, patternShape, requireHashToken } from "../pattern.ts";

/** Only characters that need no escape in any kind of reference, and each token once. */
const FILE_NAME_PATTERN = /^(?!.*(\{\w+\}).*\1)(?:[\w.-]|\{hash\}|\{name\}|\{base\}|\{ext\})+$/;

/** Takes the place of a hash that is not known yet. */
export const NO_HASH = "0".repeat(XXH3_LENGTH);

/** Gives hashed names. A copy stays in its original's folder, so that the relative URLs inside it still hold. */
export class HashedNames {
  readonly #pattern: string;
  readonly #length: number;
  readonly #shape: RegExp;
  readonly #hasName: boolean;

  constructor({ pattern = "{name}-{hash}{ext}", length = 8 }: { pattern?: string; length?: number }) {
    if (!Number.isInteger(length) || length < 1 || length > XXH3_LENGTH)
      throw new UsageError(`for a site, length goes from 1 to ${XXH3_LENGTH}, not ${length}`);
    requireHashToken(pattern);
    this.#pattern = pattern.replace(/^\{dir\}\//, "");
    if (!FILE_NAME_PATTERN.test(this.#pattern)) {
      const remedy = "A copy stays beside its original. Use {name}, {hash}, {ext}, {base}, letters, digits and . _ -";
      throw new UsageError(`the pattern "${pattern}" is not a plain file name`, remedy);
    }
    if (!/\{(?:ext|base)\}$/.test(pattern))
      throw new UsageError(`the pattern "${pattern}" must end in {ext} or {base}`, "Servers choose the type by it.");
    this.#length = length;
    this.#shape = patternShape(this.#pattern, `[0-9a-f]{${length}}`);
    this.#hasName = /\{(?:name|base)\}/.test(pattern);
  }

  /** The path of the copy of `original` whose content has this digest. */
  pathFor(original: string, digest: string): string {
    const parts = posix.parse(original);
    // Equal files must not share a copy, or an edit of one could not tell which references were its own.
    const hash = this.#hasName ? digest : xxh3Of([Buffer.from(digest + parts.base)]);
    return posix.join(parts.dir, fillPattern(this.#pattern, { ...parts, hash: hash.slice(0, this.#length) }));
  }

  /** The original that `path` would be a copy of, going by its name alone. */
  originalFor(path: string): string | undefined {
    const { dir, base: copy } = posix.parse(path);
    const { name, ext = "", base = name && name + ext } = this.#shape.exec(copy)?.groups ?? {};
    return base && posix.join(dir, base);
  }
}
