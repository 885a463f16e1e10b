import { accessSync, constants, statSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { posix, resolve, win32 } from "node:path";
import type { BrowserType } from "playwright-core";
import { UsageError } from "../../diagnostics.ts";

const PACKAGE = "playwright-core";

const COMMANDS = [
  "google-chrome",
  "google-chrome-stable",
  "chromium",
  "chromium-browser",
  "microsoft-edge",
  "microsoft-edge-stable",
];
const LINUX_PATHS = [
  "/opt/google/chrome/chrome",
  "/usr/bin/chromium",
  "/snap/bin/chromium",
  "/opt/microsoft/msedge/msedge",
];
const MAC_APPS = ["Google Chrome", "Chromium", "Microsoft Edge"];
const WINDOWS_PATHS = [
  "Google/Chrome/Application/chrome.exe",
  "Chromium/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
];

const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "brew install --cask google-chrome",
  win32: "winget install Google.Chrome",
};

/** Where Chrome, Chromium and Edge are usually installed, in that order. */
export function usualPlaces(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === "win32") {
    const folders = [env.LOCALAPPDATA, env.PROGRAMFILES, env["PROGRAMFILES(X86)"]].flatMap((folder) => folder || []);
    return WINDOWS_PATHS.flatMap((path) => folders.map((folder) => win32.join(folder, path)));
  }
  const folders = (env.PATH ?? "").split(":").filter(posix.isAbsolute);
  const onPath = COMMANDS.flatMap((command) => folders.map((folder) => posix.join(folder, command)));
  if (platform !== "darwin") return [...onPath, ...LINUX_PATHS];
  const apps = MAC_APPS.map((app) => `/Applications/${app}.app/Contents/MacOS/${app}`);
  return [...apps.flatMap((app) => [app, posix.join(env.HOME ?? homedir(), app)]), ...onPath];
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The path of the user's browser. `CHROME_PATH`, if set, is the only place. */
export function findBrowser(): string {
  const { CHROME_PATH } = process.env;
  const found = (CHROME_PATH ? [resolve(CHROME_PATH)] : usualPlaces(process.platform, process.env)).find(isProgram);
  if (found !== undefined) return found;
  const install = INSTALL_COMMANDS[process.platform] ?? "sudo apt install chromium";
  throw new UsageError(
    CHROME_PATH
      ? `--verify needs a browser, and CHROME_PATH (${CHROME_PATH}) is not a program`
      : "--verify needs Chrome, Chromium or Edge, and none was found",
    `Set CHROME_PATH to the program of one${CHROME_PATH ? ", or unset it. To install one," : ", or"} run: ${install}`,
  );
}

/**
 * Loads playwright-core from beside the tool. A tool that is installed globally or run by npx has none there, so the
 * `node_modules` above the working directory and above `paths` are tried too.
 */
export function loadPlaywright(paths: readonly string[]): BrowserType {
  for (const from of [import.meta.url, ...[".", ...paths].map((path) => resolve(path, "index.js"))]) {
    const require = createRequire(from);
    try {
      require.resolve(PACKAGE);
    } catch {
      continue;
    }
    return (require(PACKAGE) as { chromium: BrowserType }).chromium;
  }
  throw new UsageError(`--verify needs ${PACKAGE}, which is not installed`, `Run: npm install --save-dev ${PACKAGE}`);
}
