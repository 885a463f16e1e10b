import { createReadStream } from "node:fs";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { pipeline } from "node:stream/promises";
import { lookup } from "mrmime";
import type { Site } from "./site.ts";

const INDEXES = ["index.html", "index.htm"];

/** No charset is sent, so that a page's own declaration decides. */
function contentType(path: string): string {
  return lookup(path) ?? (/\.ico$/i.test(path) ? "image/x-icon" : "application/octet-stream");
}

/** Answers as GitHub Pages and Netlify do: `/about` is `about.html`, or else redirects to `/about/`, its `index.html`. */
export async function serveFile(site: Site, request: IncomingMessage, response: ServerResponse): Promise<void> {
  // One tab opens both versions of a site under the same URLs.
  response.setHeader("cache-control", "no-store");
  const refuse = (status: number): void =>
    void response.writeHead(status, { "content-type": "text/plain" }).end(String(status));
  if (request.method !== "GET" && request.method !== "HEAD") return refuse(405);
  try {
    // A request to a proxy has the whole URL, and any other just the path.
    const url = new URL(request.url?.startsWith("/") ? site.origin + request.url : (request.url ?? ""));
    const path = site.pathOf(url.href);
    if (path === undefined) return refuse(404);
    const folder = path.replace(/[^/]$/, "$&/");
    const indexes = INDEXES.map((name) => folder + name);
    for (const file of [path, `${path}.html`, ...indexes]) {
      const content = site.contentOf(file);
      if (content === undefined) continue;
      if (indexes.includes(file) && !url.pathname.endsWith("/"))
        return void response.writeHead(302, { location: `${url.pathname}/${url.search}` }).end();
      response.setHeader("content-type", contentType(file));
      if (typeof content === "string") await pipeline(createReadStream(content), response);
      else response.end(await content());
      return;
    }
    refuse(404);
  } catch {
    if (!response.headersSent) refuse(500);
  }
}

export interface Listening {
  /** With no final slash. */
  url: string;
  close(): void;
}

export async function listenOnLoopback(server: Server): Promise<Listening> {
  await new Promise<void>((resolve, reject) => server.once("error", reject).listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
