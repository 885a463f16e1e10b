import { expect, test } from "vitest";
import { checkOptions, checkPaths, oneOf, pickOptions, RUN_OPTION_TYPES, types } from "../src/arguments.ts";
import { flagsNotIn, ignoredFlags } from "../src/cli/ignored-flags.ts";
import { UsageError } from "../src/diagnostics.ts";

const table = {
  ...RUN_OPTION_TYPES,
  dryRun: types.boolean,
  exclude: types.strings,
  outputs: types.paths,
  group: oneOf(["year", "month"]),
};

test("a string is one path", () => {
  expect(checkPaths("./dist")).toEqual(["./dist"]);
  expect(checkOptions({ outputs: "dist" }, table)).toEqual({ outputs: ["dist"] });
});

test.each([[undefined], [null], [7], [{}], [["a", 1]], [[["a"]]], [new Array(1)], ["a\0"], [new URL("file:///a")]])(
  "refuses %o as paths",
  (paths) => expect(() => checkPaths(paths)).toThrow(UsageError),
);

test.each([
  [{ dryRun: "false" }, 'dryRun must be true or false, not "false"'],
  [{ exclude: "*.map" }, 'exclude must be an array of strings, not "*.map". Write ["*.map"].'],
  [{ jobs: "2" }, "jobs must be a whole number from 1"],
  [{ jobs: 0 }, "jobs must be a whole number from 1, not 0"],
  [{ signal: new AbortController() }, "signal must be an AbortSignal"],
  [{ group: "week" }, 'group must be one of year, month, not "week"'],
  [{ dry_run: true }, "Did you mean dryRun?"],
  ["dist", 'options must be an object, not "dist"'],
  [["dist"], "options must be an object"],
  [null, "options must be an object"],
])("refuses the options %o", (options, message) => {
  expect(() => checkOptions(options, table)).toThrow(UsageError);
  expect(() => checkOptions(options, table)).toThrow(message);
});

test("drops absent options, and warns of unknown ones", () => {
  const warnings = [];
  expect(checkOptions({ exclude: null, jobs: undefined, dry: true, dryRun: false }, table, warnings)).toStrictEqual({
    dryRun: false,
  });
  expect(warnings).toEqual([{ cause: "unknown option dry has no effect", remedy: "Did you mean dryRun?" }]);
});

test("a command passes on the flags that a function takes, and warns of the others that were given", () => {
  const flags = { dryRun: true, quiet: true, sriExclude: ["a"], prune: false, length: 0, base: undefined, check: true };
  expect(pickOptions(flags, table)).toEqual({ dryRun: true });
  expect(ignoredFlags(flags, flagsNotIn(flags, table, ["check"]), "with --check").map(({ cause }) => cause)).toEqual([
    "--sri-exclude has no effect with --check",
    "--length has no effect with --check",
  ]);
});
