import { suggest } from "@tools/core/cli/suggest";
import type { Diagnostic } from "@tools/core/diagnostics";
import type { Config } from "./config.ts";

/** A warning for each of `keys` that is not `known`. `under` is their place in the config, such as "feed.tags". */
export function unknownKeys(keys: string[], known: readonly string[], under: string, config: Config): Diagnostic[] {
  return keys
    .filter((key) => !known.includes(key))
    .map((key) => ({
      ...config.placeOf(under.split(".")[0] as string),
      cause: `${under}.${key} has no effect in feed-tags`,
      remedy: suggest(key, known) ?? `Remove it, unless a plugin or the theme reads it. Known are ${known.join(", ")}.`,
    }));
}
