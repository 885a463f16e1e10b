import { stripVTControlCharacters } from "node:util";
import type { Browser, BrowserType } from "playwright-core";
import { ToolError } from "../../diagnostics.ts";
import { reserveTemp } from "./temp-folder.ts";

const DISABLED_FEATURES = [
  // The toolbar, which even a headless window draws with web pages of its own: 1.5 s of processor time for each tab.
  "InitialWebUI",
  "PreloadTopChromeWebUI",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxPopup",
  "WebUIReloadButton",
  // A new frame for each document: a fifth of the time of a small page's load.
  "RenderDocument",
  // This list replaces Playwright's, so it repeats those that matter here.
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "MediaRouter",
  "OptimizationHints",
  "PaintHolding",
  "Translate",
];

const ARGUMENTS = [
  // A tab's proxy refuses other origins. These close the ways round a proxy, and stop the browser's own requests.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--disable-quic",
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
  // The proxy answers for an https site with a certificate of its own.
  "--ignore-certificate-errors",
  // Lets us ask for the command line.
  "--enable-automation",
  "--disable-gpu",
  "--disable-smooth-scrolling",
  `--disable-features=${DISABLED_FEATURES.join()}`,
];

/** Playwright's message, without the name of the call before it and the log after it. */
export function reasonOf(error: unknown): string {
  return String(error instanceof Error ? error.message : error).replace(/^[\w.]+: |\n.*/gs, "");
}

/** The profile that Playwright made. A wrapper script may name one of the user's, which must stay. */
async function profileOf(browser: Browser): Promise<string[]> {
  const session = await browser.newBrowserCDPSession();
  const commandLine = await session.send("Browser.getBrowserCommandLine");
  return commandLine.arguments.flatMap(
    (flag) => /^--user-data-dir=(.*playwright_chromiumdev_profile-\w+)$/.exec(flag)?.[1] ?? [],
  );
}

/** Starts a headless browser that can reach nothing but 127.0.0.1. Once it is closed, none of its temp files is left. */
export async function launchBrowser(chromium: BrowserType, executablePath: string): Promise<Browser> {
  const { temp, folders, release } = reserveTemp();
  const launch = (chromiumSandbox: boolean): Promise<Browser> =>
    chromium.launch({
      executablePath,
      chromiumSandbox,
      args: ARGUMENTS,
      artifactsDir: temp,
      env: { ...process.env, TMPDIR: temp },
      // Playwright's handlers would take signals away from the program that calls us.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
  try {
    // Linux has no sandbox for root, nor where user namespaces are forbidden, as in most containers.
    const isRoot = process.platform === "linux" && process.getuid?.() === 0;
    const browser = await launch(!isRoot).catch((error: unknown) => {
      if (isRoot || !/sandboxing failed|usable sandbox|SUID sandbox|namespace/i.test(String(error))) throw error;
      return launch(false);
    });
    // Playwright removes the profile in the background, which the exit after Ctrl-C may cut short.
    folders.push(...(await profileOf(browser).catch(() => [])));
    return browser.once("disconnected", release);
  } catch (error) {
    release();
    // Playwright's log has what the browser wrote to stderr, such as the name of a missing library.
    const lastWords = [...String(error).matchAll(/\[err\] (?:\[.*?\] )?(\S.*)/g)].at(-1)?.[1];
    throw new ToolError({
      file: executablePath,
      cause: `the browser did not start (${stripVTControlCharacters(lastWords ?? reasonOf(error))})`,
      remedy: "Set CHROME_PATH to a Chrome, Chromium or Edge that runs on this machine.",
    });
  }
}
