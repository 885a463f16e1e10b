import { chmodSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { findBrowser, loadPlaywright } from "../../src/verify/browser/find.ts";
import { launchBrowser } from "../../src/verify/browser/launch.ts";
import { tempFolder } from "../../testing/folder.ts";
import { testWith } from "../../testing/judges.ts";

const test = testWith("chromium", ["Linux", process.platform === "linux"]);

/** Launches, as a user who is not root, a script that runs `sandboxed` when it is asked for a sandbox. Returns what it was asked for. */
async function attempts(sandboxed) {
  const folder = tempFolder({
    browser: `#!/bin/sh
      case "$*" in
        *--no-sandbox*) echo without >> "$0.log" ;;
        *) echo with >> "$0.log"; ${sandboxed} ;;
      esac
      exec "${findBrowser()}" --no-sandbox "$@"`,
  });
  const program = join(folder, "browser");
  chmodSync(program, 0o755);
  const getuid = vi.spyOn(process, "getuid").mockReturnValue(1000);
  onTestFinished(() => getuid.mockRestore());
  await launchBrowser(loadPlaywright([]), program).then((browser) => browser.close(), String);
  return readFileSync(`${program}.log`, "utf8").trim().split("\n");
}

test("the sandbox is on", async () => expect(await attempts("true")).toEqual(["with"]));

test("it is left off where the system has none", async () => {
  expect(await attempts("echo 'No usable sandbox!' >&2; exit 1")).toEqual(["with", "without"]);
});

test("but not after any other failure", async () => {
  expect(await attempts("echo 'libnss3.so: cannot open' >&2; exit 1")).toEqual(["with"]);
});

test("a temp folder with a long path does not stop the browser", async () => {
  const temp = join(tempFolder(), "long".repeat(20));
  mkdirSync(temp);
  vi.stubEnv("TMPDIR", temp);
  onTestFinished(() => void vi.unstubAllEnvs());
  const browser = await launchBrowser(loadPlaywright([]), findBrowser());
  onTestFinished(() => browser.close());
  expect(browser.isConnected()).toBe(true);
});
