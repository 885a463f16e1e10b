// What a tool needs to offer --verify. The rest of this folder loads only when the flag is given.
import { integer, type OptionTypes, types } from "../arguments.ts";
import type { OptionTable } from "../cli/options.ts";
import { stderr } from "../cli/streams.ts";
import { formatCount, label } from "../messages.ts";
import type { RunOptions } from "../run-options.ts";
import type { SiteAddress } from "../site-url.ts";
import type { Verify, VerifyOptions, VerifyResult } from "./types.ts";

export type {
  Change,
  Changes,
  Finding,
  PlannedRun,
  Remedy,
  Verification,
  Verify,
  VerifyOptions,
  VerifyResult,
} from "./types.ts";

const DEFAULT_PAGES = 20;

export const verifyFlags = {
  verify: { type: "boolean", help: "Compare pages in a browser first, and write nothing if they differ" },
  "verify-pages": {
    type: "integer",
    min: 1,
    words: ["all"],
    value: "N|all",
    help: `How many pages to compare (default: ${DEFAULT_PAGES}); implies --verify`,
  },
} as const satisfies OptionTable;

export const VERIFY_OPTION_TYPES: OptionTypes<VerifyOptions> = {
  verify: types.boolean,
  verifyPages: {
    expected: 'a whole number from 1, or "all"',
    accepts: (value) => value === "all" || integer(1).accepts(value),
  },
};

/**
 * Returns nothing unless the options ask to verify. Call it before any work, since it throws a UsageError if the browser
 * or playwright-core is missing. `paths` are those that the user gave: the package may be installed beside them.
 */
export async function prepareVerify(
  options: VerifyOptions & SiteAddress & RunOptions,
  paths: string | readonly string[],
): Promise<Verify | undefined> {
  if (!options.verify && options.verifyPages === undefined) return undefined;
  const { createVerify } = await import("./verify.ts");
  return createVerify({ ...options, verifyPages: options.verifyPages ?? DEFAULT_PAGES }, [paths].flat());
}

/** Says how many pages were compared. Unlike the summary it is printed off a terminal too, for the log of a build. */
export function printVerified({ verify }: VerifyResult, flags: { quiet?: boolean }): void {
  if (verify === undefined || flags.quiet) return;
  const { pages, checked, findings } = verify;
  const outcome = findings.length > 0 ? `${findings.length} would break, so nothing was written` : "none would break";
  const count = `checked ${checked.length.toLocaleString("en")} of ${formatCount(pages, "page")} in a browser`;
  stderr.line(`${label("info", stderr.color)} ${count}${checked.length > 0 ? `: ${outcome}` : ""}.`);
}
