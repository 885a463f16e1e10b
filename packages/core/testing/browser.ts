import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { findProgram } from "./programs.ts";

export type { Browser, Page };

// No charset is sent, so that a page's own declaration decides.
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".htm": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
  ".xml": "application/xml",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".txt": "text/plain",
};

export interface Site {
  /** With no final slash. */
  url: string;
  close(): void;
}

/** Serves a folder on loopback, under `base` if one is given ("/blog"). */
export async function serveFolder(folder: string, base = ""): Promise<Site> {
  const server = createServer((request, response) => {
    try {
      const path = decodeURIComponent(new URL(request.url ?? "/", "http://localhost").pathname);
      if (!`${path}/`.startsWith(`${base}/`) || path.split("/").includes("..")) throw new Error("outside the site");
      const named = join(folder, path.slice(base.length));
      const file = statSync(named).isDirectory() ? join(named, "index.html") : named;
      const body = readFileSync(file);
      response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** The Chromium on PATH. It can reach nothing but loopback, whatever a page refers to. */
export function launchChromium(): Promise<Browser> {
  const args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath: findProgram("chromium"), args });
}

/** From now on, collects the page's failed loads, script errors and console errors, integrity failures among them. */
export function watchFailures(page: Page): string[] {
  const failures: string[] = [];
  page.on("requestfailed", (request) => failures.push(`failed: ${request.url()}`));
  page.on(
    "response",
    (response) => response.status() >= 400 && failures.push(`${response.status()}: ${response.url()}`),
  );
  page.on("pageerror", (error) => failures.push(`script error: ${error.message}`));
  page.on("console", (message) => {
    // A failed load is recorded above, with its address.
    if (message.type() === "error" && !message.text().startsWith("Failed to load resource"))
      failures.push(message.text());
  });
  return failures;
}
