import { test } from "vitest";
import { findProgram } from "./programs.ts";

/**
 * `test`, for a test that needs outside programs: `testWith("b3sum")("agrees with b3sum", …)`. For a judge that is not
 * a program, give its name and whether it is there. Without the judge the test is skipped, saying why; with
 * REQUIRE_JUDGES set, as in CI, it fails.
 */
export function testWith(
  ...judges: (string | [name: string, present: boolean])[]
): (name: string, body: () => unknown, timeout?: number) => void {
  const absent = judges
    .map((judge) => (typeof judge === "string" ? ([judge, findProgram(judge) !== undefined] as const) : judge))
    .flatMap(([name, present]) => (present ? [] : [name]));
  if (absent.length === 0) return test;
  const reason = `needs ${absent.join(" and ")}, not installed here`;
  return (name) =>
    test(name, ({ skip }) => {
      if (process.env.REQUIRE_JUDGES) throw new Error(reason);
      process.stderr.write(`Skipped "${name}": ${reason}.\n`);
      skip(reason);
    });
}
