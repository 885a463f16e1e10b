import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { findBrowser, usualPlaces } from "../../src/verify/browser/find.ts";
import { tempFolder } from "../../testing/folder.ts";

afterEach(() => vi.unstubAllEnvs());

test("macOS and Windows are searched where the installers put a browser", () => {
  expect(usualPlaces("darwin", { HOME: "/Users/a" })).toEqual(
    expect.arrayContaining([
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "/Users/a/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    ]),
  );
  expect(
    usualPlaces("win32", { PROGRAMFILES: "C:\\Program Files", "PROGRAMFILES(X86)": "C:\\Program Files (x86)" }),
  ).toEqual(
    expect.arrayContaining([
      "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
      "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
    ]),
  );
});

test("CHROME_PATH is the only place, once it is set", () => {
  const folder = tempFolder({ "google-chrome": "", mine: "" });
  for (const name of ["google-chrome", "mine"]) chmodSync(join(folder, name), 0o755);
  vi.stubEnv("PATH", folder);
  vi.stubEnv("CHROME_PATH", join(folder, "mine"));
  expect(findBrowser()).toBe(join(folder, "mine"));
  for (const wrong of [join(folder, "absent"), folder]) {
    vi.stubEnv("CHROME_PATH", wrong);
    expect(findBrowser).toThrow(/CHROME_PATH .* is not a program/);
  }
});
