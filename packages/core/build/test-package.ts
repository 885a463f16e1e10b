// Runs the tests of the package in the working directory. Arguments go on to vitest.
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import spawn from "cross-spawn";

function runInRoot(command: string, args: string[]): void {
  const cwd = fileURLToPath(new URL("../../..", import.meta.url));
  const { status, error } = spawn.sync(command, args, { cwd, stdio: "inherit" });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

// Tests run the built commands. Under `turbo run test` those are built already, and other tests are using them.
if (process.env.TURBO_HASH === undefined) runInRoot("turbo", ["run", "build", "--output-logs=errors-only"]);
runInRoot("vitest", ["run", `--dir=packages/${basename(process.cwd())}`, ...process.argv.slice(2)]);
